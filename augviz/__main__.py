from augviz.cli import main

main(prog_name="augviz")
