"""A network of its own for MPI and SLURM, which listen on every address that they find."""

import shutil
import subprocess
from contextlib import contextmanager

import pytest
from conftest import PROGRAM

OPEN_MPI = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_pml": "ob1",
            "OMPI_MCA_oob_tcp_if_include": "lo", "OMPI_MCA_btl": "self,tcp", "OMPI_MCA_btl_tcp_if_include": "lo",
            "OMPI_MCA_plm_rsh_agent": "false"}


def require_programs(*names):
    if missing := [name for name in names if not shutil.which(name)]:
        pytest.skip(f"not installed: {', '.join(missing)}")


def require_mpi_build():
    if b"built without MPI" in PROGRAM.read_bytes():
        pytest.skip("the program was built without MPI")


@contextmanager
def private_network():
    """The words that run a command in a network namespace with nothing but loopback."""
    require_programs("unshare", "nsenter", "ip")
    # SLURM needs the second address. The namespace lasts until its holder's input ends.
    script = "ip link set lo up && ip addr add 127.0.0.2/8 dev lo && echo ready && exec cat"
    with subprocess.Popen(["unshare", "--net", "sh", "-c", script], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as holder:
        if holder.stdout.readline() != b"ready\n":
            pytest.skip("this user may not make a network namespace")
        yield ["nsenter", f"--net=/proc/{holder.pid}/ns/net"]
