"""CBC, GLPK and HiGHS at their defaults, on an LP or MPS file.

Each gives the value of every column by name, or None if it finds the model infeasible.
"""

import array
import re
import subprocess

SECONDS = 20


def cbc(path):
    named, exact = path.with_suffix(".txt"), path.with_suffix(".bin")
    named.unlink(missing_ok=True)
    command = ["cbc", path, "solve", "printingOptions", "all", "solution", named, "saveSolution", exact]
    log = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS, check=True).stdout
    assert named.exists(), log
    status, *lines = named.read_text().splitlines()
    if "nfeasible" in status:
        return None
    assert status.startswith("Optimal"), log
    # The text has the names, and the binary file all digits: two counts, the cost, then two numbers a row and column.
    saved = exact.read_bytes()
    rows, columns = array.array("i", saved[:8])
    values = array.array("d", saved[16:])[2 * rows : 2 * rows + columns]
    return dict(zip([line.removeprefix("**").split()[1] for line in lines[rows:]], values, strict=True))


def glpsol(path):
    named, exact = path.with_suffix(".txt"), path.with_suffix(".sol")
    command = ["glpsol", "--lp" if path.suffix == ".lp" else "--freemps", path, "--wglp", named, "-w", exact]
    done = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS)
    assert done.returncode == 0, done.stdout
    if re.search(r"HAS NO (PRIMAL |INTEGER )?FEASIBLE", done.stdout):
        return None
    solution = exact.read_text()
    assert re.search(r"Status: +(INTEGER )?OPTIMAL", solution), done.stdout
    values = re.findall(r"^j \d+ (?:[a-z] )?(\S+)", solution, re.M)
    return dict(zip(re.findall(r"^n j \d+ (\S+)", named.read_text(), re.M), map(float, values), strict=True))


def highspy(path):
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    if solver.getModelStatus().name == "kInfeasible":
        return None
    assert solver.getModelStatus().name == "kOptimal"
    return dict(zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True))
