"""From a user's table to a whole analysis, as the command and the site's calculator show it.

`request` and `study` need only NumPy. `page` and `pictures` add matplotlib, for the report.
"""
