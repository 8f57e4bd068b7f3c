"""How to read each of the report's plots. The first sentence doubles as its alt text."""

READ_CAUTIONS = "Before you use this paragraph, read what follows it."
TREE = "The decision tree, with the path that these tests took."
INTERACTION = (
    "The cell means. Lines that are far from parallel suggest an interaction: the effect of one "
    "factor depends on the level of another."
)
TESTS = "The test of each term."
INTERVALS = "The interval for each comparison. One that misses 0 shows a difference."
RATIOS = "The interval for each ratio. One that misses 1 shows a difference."
AGAINST_THE_BEST = (
    "The interval for each level minus the best of the others. One that ends at the line is "
    "significant."
)
ESTIMATES = "The estimate of each comparison. This method gives decisions, but no intervals."
LETTERS = "The means in order, with their letters. Sharing one does not make two means equal."
NULL = (
    "The largest standardised comparison in each bootstrap draw. The draws are made with all the "
    "means equal, so a value beyond the critical one is hard to put down to chance."
)
ADVICE = "Each method's worst error rate on this design, with its power."
CHOOSE_FIRST = "Choose a method by this evidence, and not by which one finds a difference."
INDEPENDENCE = (
    "Every method here takes the observations to be independent, which only the design of the "
    "study can ensure. Several measurements of one subject or tank need it as a block or a unit. "
    "The plots below bear on the other assumptions."
)
SPREAD = (
    "Each sample's standard deviation and size. Methods such as Tukey's assume one common "
    "variance, and find too many differences when the small samples are the noisy ones. The "
    "bootstrap lets the variances differ."
)
NORMALITY = (
    "A normal quantile plot of the standardised residuals. Every method here, the parametric "
    "bootstrap too, assumes normal errors: look for a strong curve or a far-off point."
)
