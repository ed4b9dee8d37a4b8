import numpy as np

beta_tail: np.ufunc
deviance: np.ufunc
exp_remainder: np.ufunc
gamma_tail: np.ufunc
hypot: np.ufunc
log_beta_kernel: np.ufunc
log_gamma_peak: np.ufunc
log_ratio: np.ufunc
normal_mass_ratio: np.ufunc

def elementwise_ufunc(name: str, doc: str = "") -> np.ufunc: ...
