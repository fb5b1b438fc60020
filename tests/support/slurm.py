"""A Slurm cluster of one node, on 127.0.0.1, whose configuration, key and state are in a temporary folder."""

import os
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

CONFIGURATION = """
ClusterName=penumbra
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MessageTimeout=60
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=render Nodes=localhost Default=YES State=UP
"""
# The daemons listen on the address of the machine's name, so they get a name of their own.
AS_LOCALHOST = ("unshare", "--uts", "sh", "-c", 'echo localhost >/proc/sys/kernel/hostname && exec "$@"', "sh")


def wait_until(condition, describe, seconds=600):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, describe()
        time.sleep(0.2)


def _free_ports():
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        return one.getsockname()[1], other.getsockname()[1]


class Cluster:
    def __init__(self, folder):
        self.folder, self.ports = folder, _free_ports()
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("SLURM", "SBATCH"))}
        self.variables = inherited | {"SLURM_CONF": f"{folder}/slurm.conf", "PATH": f"{os.environ['PATH']}:/usr/sbin"}

    def run(self, *command, check=True, cwd=None, **variables):
        options = {"env": self.variables | variables, "cwd": cwd, "capture_output": True, "text": True, "timeout": 120}
        done = subprocess.run(list(map(str, command)), **options)
        assert not check or done.returncode == 0, done.stderr + self.log()
        return done.stdout

    def log(self):
        return (self.folder / "daemons.log").read_text(errors="replace")[-6000:]

    def wait_until_empty(self):
        wait_until(lambda: not self.run("squeue", "--noheader"), self.log)

    def states(self, job):
        """Of the tasks of an array job, by their indices."""
        lines = self.run("squeue", "--noheader", "--array", "--states=all", f"--jobs={job}", "--format=%K %T")
        return {int(index): state for index, state in map(str.split, lines.splitlines())}

    def addresses(self):
        """On which the two daemons listen, as the kernel writes them."""
        tables = [each.read_text() for each in Path("/proc/net").glob("tcp*")]
        rows = [line.split() for table in tables for line in table.splitlines()[1:]]
        listening = [row[1].split(":") for row in rows if row[3] == "0A"]
        return [address for address, port in listening if int(port, 16) in self.ports]


@contextmanager
def cluster():
    """Needs root, and the programs that tools/setup_farm.sh installs."""
    with TemporaryDirectory(prefix="slurm-") as name, ExitStack() as undo:
        folder = Path(name)
        it, log = Cluster(folder), undo.enter_context((folder / "daemons.log").open("w"))

        def start(*command):
            daemon = subprocess.Popen(command, env=it.variables, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
            undo.callback(_stop, daemon)

        for each in ("state", "spool"):
            (folder / each).mkdir()
        (folder / "slurm.conf").write_text(CONFIGURATION.format(folder=folder, ports=it.ports))
        (folder / "munge.key-file").touch(0o600)
        (folder / "munge.key-file").write_bytes(os.urandom(128))
        files = [f"--{each}={folder}/munge.{each}" for each in ("socket", "key-file", "pid-file", "seed-file")]
        start("munged", "--foreground", "--force", *files)  # --force: the folder is private, and that is meant
        wait_until((folder / "munge.socket").exists, it.log, 60)
        start(*AS_LOCALHOST, "slurmctld", "-D")
        start(*AS_LOCALHOST, "slurmd", "-D", "-N", "localhost")
        wait_until(lambda: len(it.addresses()) == 2, it.log, 120)
        assert it.addresses() == ["0100007F"] * 2, "Slurm listens beyond 127.0.0.1"
        wait_until(lambda: it.run("sinfo", "--noheader", "--format=%T", check=False).strip() == "idle", it.log, 120)
        try:
            yield it
        finally:
            it.run("scancel", "--partition=render")
            it.wait_until_empty()


def _stop(daemon):
    daemon.terminate()
    try:
        daemon.wait(30)
    except subprocess.TimeoutExpired:
        daemon.kill()
        daemon.wait()
