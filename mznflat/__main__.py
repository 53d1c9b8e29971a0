from mznflat.launcher import main

main()
