"""The package in a reader's browser, under Pyodide.

`runtime` fetches Pyodide and NumPy, and `extension` puts them in the site with this package.
There ``python.js`` starts ``worker.js``, whose every request goes to `calls.answer`.
"""
