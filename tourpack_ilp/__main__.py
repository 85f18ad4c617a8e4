from tourpack_ilp.cli.main import main

if __name__ == "__main__":
    main()
