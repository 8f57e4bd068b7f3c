title: ANOVA When Groups Differ
author: The hetanova-edu project
copyright: ""
only_build_toc_files: true
exclude_patterns: [".*", "_build", "**.ipynb_checkpoints"]

execute:
  # hetanova_edu.course.extension runs the pages, in parallel, and hands them on as notebooks.
  execute_notebooks: "off"
  stderr_output: remove-warn
  timeout: 900

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

html:
  home_page_in_navbar: true

bibtex_bibfiles: [book/references.bib]

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents: {targetname: hetanova-edu.tex}

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
    - sphinx_exercise
    - sphinx_proof
    - hetanova_edu.course.extension
    - hetanova_edu.slides.extension
    - hetanova_edu.browser.extension
    - hetanova_edu.questions.site
  recursive_update: true
  config:
    language: en
    include_patterns: ["book/**"]
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [book.js]
    html_copy_source: false
    html_show_copyright: false
    html_domain_indices: false
    html_theme_options:
      navbar_persistent: []  # Otherwise the menu button is dead on phones.
      use_download_button: false
      back_to_top_button: false  # On a phone it covers the controls of an explorer.
    myst_heading_anchors: 3
    myst_ref_domains: [std, math]  # Or the label "letters" clashes with the method of that name.
    numfig_format: {figure: Figure %s}
    exercise_style: solution_follow_exercise
    bibtex_default_style: plain
    bibtex_reference_style: author_year_round
    default_role: code
    add_module_names: false
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_google_docstring: false
    napoleon_use_rtype: false
    napoleon_use_param: false
    napoleon_custom_sections: [[Attributes, params_style]]
    nb_custom_formats: {.md: [nbformat.reads, {as_version: 4}]}
    nb_render_markdown_format: myst
    nb_merge_streams: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_ipywidgets_js: {}  # No scripts from other hosts.
    nb_mime_priority_overrides:
      - ["*", application/vnd.jupyter.widget-view+json, null]  # Pages take the HTML view.
      - [notebooks, text/plain, 1]
      - [dummy, image/png, 1]  # For `hetanova book --check`.
      - [dummy, text/html, 2]
      - [dummy, text/plain, 3]
