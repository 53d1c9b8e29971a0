from mznflat.cli import main

main()
