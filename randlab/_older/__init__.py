"""The interfaces of `random` and of NumPy's `RandomState`, on the Sampler."""
