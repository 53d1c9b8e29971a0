"""`--print-passes` lists the flat model after each pass, and changes nothing else."""

MODEL = "var 1..4: x; var 1..4: y; constraint x = 4 \\/ x + y = 4; constraint x < y;"


def test_the_listings_go_to_standard_error(shell):
    plain, printing = shell.mznflat("-", stdin=MODEL), shell.mznflat("-", "--print-passes", stdin=MODEL)
    assert (printing.out, plain.err) == (plain.out, "")
    listings = printing.err.split("% after ")[1:]
    assert listings[0].startswith("flattening\n")
    assert ["var bool" in listings[0], "var bool" in listings[-1]] == [True, False]
