"""What the server of `tests.forks` loads once."""

from tourpack_ilp import api
from tourpack_ilp.cli import main  # noqa: F401
from tourpack_ilp.harness import audit, regress  # noqa: F401
from tourpack_ilp.opinions import cpsat, mip  # noqa: F401

api.warm_up()
