format: 1
title: My ANOVA course

# In the order that you teach them. The others keep their numbers, under "Further reading".
chapters: [1, 2, 3, 4, 6, 7, 8, 12]

# Numbers of the book's assignments, or folders made with `hetanova homework start`.
assignments: [1, 2, 3, 4, 5]

# Your own pages, in MyST Markdown or as notebooks.
pages:
  - first-lab.md

# Files and folders that your pages read or show. Students get all of these, and no others.
data:
  - data/seedlings.csv
