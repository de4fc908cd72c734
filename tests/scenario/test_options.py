import pytest
from sumo_lookahead import InputError
from sumo_lookahead._options.reading import read_options
from support.scenarios import control


@pytest.fixture
def file(tmp_path):
    return tmp_path / "options.toml"


def test_one_signal_beats_the_command_line_which_beats_the_file(file):
    file.write_text('max_wait = 90\nseed = 4\nobjective = "Throughput"\n[signal.A]\nmax-wait = 30')
    options = read_options(file, {"max-wait": "0:01:00", "seed": None})
    assert (options.settings.of("A").max_wait_s, options.settings.of("B").max_wait_s) == (30, 60)
    assert options.settings.of("A").objective == "throughput" and options.launch.seed == 4


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_as_windows_saves_it(file, encoding):
    file.write_bytes('signals = ["Süd"]\r\nbudget = 5\r\n'.encode(encoding))
    assert read_options(file, {}).settings.signals == ("Süd",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("max-wiat = 3", "unknown key 'max-wiat'; the nearest is 'max-wait'"),
        ("max-wait = -3\ngui = 1", "max-wait must be a time above 0, not -3; gui must be true"),
        ("max-wait = nan", "above 0"),
        ("budget = 1e9", "budget must be a whole number"),
        ('objective = "speed"', "one of waiting, throughput"),
        ("[signal.A]\nseed = 1", "signal 'A': seed holds for the whole run"),
        ("[signal]\nA = 1", "go in a table"),
        ("format = 2", "has format 2"),
        ("max-wait =", "not valid TOML"),
    ],
)
def test_faults_are_named(file, text, message):
    file.write_text(text)
    with pytest.raises(InputError, match=message):
        read_options(file, {})


def test_an_unknown_signal_is_named_with_the_nearest(file, out):
    file.write_text("[signal.BB]\nmax-wait = 30")
    with pytest.raises(InputError, match="unknown signal 'BB'; the nearest is 'B'"):
        control("pair", out, config=file)


def test_a_setting_reaches_its_signal_and_no_other(file, out):
    file.write_text("[signal.B]\nmax-wait = 4")
    [note] = control("pair", out, config=file, end=30)["notes"]
    assert "of B" in note
