"""Grade a class's notebooks.

`collect` reads the files, `restore` puts back their given cells, `execute` has a `worker` process
run them in a `shell`, and `run` records the marks. `students` finds whose each one is, `other_ids`
compares answers across the class, and `tables` and `pages` make the grades and the feedback.
"""
