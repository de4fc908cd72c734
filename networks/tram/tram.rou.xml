<routes>
    <vType id="tram" vClass="tram"/>
    <flow id="tram_east" type="tram" from="W-C" to="C-E" end="3600" period="307" departLane="1" departSpeed="max">
        <stop busStop="platform" duration="20"/>
    </flow>
    <flow id="tram_west" type="tram" from="E-C" to="C-W" end="3600" period="331" departLane="1" departSpeed="max"/>
    <flow id="W_E" from="W-C" to="C-E" end="3600" period="exp(0.0400)" departLane="best" departSpeed="max"/>
    <flow id="W_S" from="W-C" to="C-S" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
    <flow id="W_N" from="W-C" to="C-N" end="3600" period="exp(0.0050)" departLane="best" departSpeed="max"/>
    <flow id="E_W" from="E-C" to="C-W" end="3600" period="exp(0.0400)" departLane="best" departSpeed="max"/>
    <flow id="E_N" from="E-C" to="C-N" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
    <flow id="E_S" from="E-C" to="C-S" end="3600" period="exp(0.0050)" departLane="best" departSpeed="max"/>
    <flow id="N_S" from="N-C" to="C-S" end="3600" period="exp(0.1800)" departLane="best" departSpeed="max"/>
    <flow id="N_W" from="N-C" to="C-W" end="3600" period="exp(0.0150)" departLane="best" departSpeed="max"/>
    <flow id="N_E" from="N-C" to="C-E" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
    <flow id="S_N" from="S-C" to="C-N" end="3600" period="exp(0.1800)" departLane="best" departSpeed="max"/>
    <flow id="S_E" from="S-C" to="C-E" end="3600" period="exp(0.0150)" departLane="best" departSpeed="max"/>
    <flow id="S_W" from="S-C" to="C-W" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
</routes>
