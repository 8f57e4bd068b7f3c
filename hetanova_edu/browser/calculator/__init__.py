"""“Analyse your data”: ``hetanova analyze``, behind a form on the site."""
