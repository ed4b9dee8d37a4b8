import os

from hypothesis import HealthCheck, settings

os.environ["MPLBACKEND"] = "Agg"  # so that no test opens a window
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
