"""Let these tests import the simulated designs beside them."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))
