# Sourced in the project's folder by the scripts beside it. It moves to a fresh copy, `$copy`, with an empty cache.

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }
fail() { echo "$1" >&2 && exit 1; }

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
copy=$scratch/pilefem
mkdir "$copy"
tar -c --exclude=./{.git,.venv,build,dist,results} --exclude={__pycache__,'*.egg-info','.*_cache'} . | tar -x -C "$copy"
cd "$copy"

# Kernels go to the user's cache folder, as they do for a user, but pip keeps its downloads.
export PIP_CACHE_DIR=${PIP_CACHE_DIR:-${XDG_CACHE_HOME:-${HOME:-$scratch}/.cache}/pip}
export XDG_CACHE_HOME=$scratch/cache
unset NUMBA_CACHE_DIR PYTHONPATH

# Only the modules that are used get bytecode, and they keep it. To pip, "false" here means "do not compile".
export PIP_COMPILE=false PIP_DISABLE_PIP_VERSION_CHECK=1
unset PYTHONDONTWRITEBYTECODE
