"""Parametric studies: many variants of one case, solved on local cores or a Dask cluster into one HDF5 file.

```python
study = load_study("study.toml")
results = run_study(study, "study.h5")
results["push.footing.sway"]
```
"""

from pilefem.study.results import StudyResults, read_study
from pilefem.study.running import run_study
from pilefem.study.study import Study, load_study

__all__ = ["Study", "StudyResults", "load_study", "read_study", "run_study"]
