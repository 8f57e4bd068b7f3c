"""Answer a page's request. The worker's Python starts here."""

import json
import pkgutil
import traceback

from hetanova_edu.errors import InputError


def answer(request: str) -> str:
    """Call the function that a request names, and return its result or its error, all as JSON.

    Examples
    --------
    >>> answer('["hetanova_edu.errors:check_alpha", 0.05]')
    '{"result": 0.05}'
    >>> answer('["hetanova_edu.errors:check_count", "n", 0]')
    '{"error": {"kind": "input", "message": "n must be a whole number of at least 1, not 0."}}'
    """
    name, *arguments = json.loads(request)
    try:
        return json.dumps({"result": pkgutil.resolve_name(name)(*arguments)}, allow_nan=False)
    except InputError as error:
        kind, message = "input", str(error)
    except MemoryError:
        kind, message = "input", "That needs more memory than this browser gives to a page."
    except Exception as error:
        traceback.print_exc()  # To the browser's console.
        kind, message = "fault", f"This is a fault of ours, not of your input: {error!r}"
    return json.dumps({"error": {"kind": kind, "message": message}})
