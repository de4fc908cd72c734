from sumo_lookahead._cli.app import main

if __name__ == "__main__":
    main()
