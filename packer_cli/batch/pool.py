"""Worker processes, started when needed and replaced when they die."""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO

from packer_cli.batch.worker import Answer, Compiling, Task
from packer_cli.model.errors import PackError
from packer_cli.wording import Text, phrase

_POLL_SECONDS = 0.1  # Windows delivers Ctrl-C only between waits
# The worker imports from our path, and never from the working folder, which may be a shared one.
_START = "import sys; sys.path[:] = sys.argv[1:]; from packer_cli.batch.worker import serve; serve()"
# NumPy would start a thread for each core in each worker.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}

_Process = subprocess.Popen[bytes]


class Pool:
    """Unlike the standard pools, it knows which task a dead worker had, and can stop one in mid-task."""

    def __init__(self, on_compile: Callable[[float], None], environment: Mapping[str, str]) -> None:
        self._on_compile = on_compile
        self._environment = {**os.environ, **_ONE_THREAD, **environment}
        self._tasks: dict[_Process, Task | None] = {}  # None: idle
        self._messages: queue.SimpleQueue[tuple[_Process, Answer | Compiling | None]] = queue.SimpleQueue()

    def __enter__(self) -> "Pool":
        return self

    def __exit__(self, *_: object) -> None:
        for process in list(self._tasks):
            self._end(process)

    def submit(self, task: Task) -> None:
        idle = (process for process, busy_with in self._tasks.items() if busy_with is None)
        process = next((process for process in idle if process.poll() is None), None) or self._start()
        self._tasks[process] = task
        assert process.stdin
        with suppress(OSError):  # it has died, and `next_answer` will say so
            process.stdin.write(pickle.dumps(task))
            process.stdin.flush()

    def next_answer(self) -> tuple[Path, Answer]:
        """Wait for a task to end. Returns its manifest, and what came of it."""
        while True:
            try:
                process, message = self._messages.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if isinstance(message, Compiling):
                self._on_compile(message.share)
                continue
            task, self._tasks[process] = self._tasks[process], None
            answer = message or PackError(_death_message(self._end(process)))
            if task:
                return task.manifest, answer

    def _start(self) -> _Process:
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=self._environment,
        )
        threading.Thread(target=self._relay, args=(process, process.stdout), daemon=True).start()
        return process

    def _relay(self, process: _Process, pipe: IO[bytes]) -> None:
        with pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._messages.put((process, pickle.load(pipe)))
        with suppress(subprocess.TimeoutExpired):
            process.wait(1)  # for its own exit code
        self._messages.put((process, None))

    def _end(self, process: _Process) -> int:
        process.kill()
        del self._tasks[process]
        assert process.stdin
        with suppress(OSError):
            process.stdin.close()
        return process.wait()


def _death_message(exit_code: int) -> Text:
    names = {-number: number.name for number in signal.Signals}
    return phrase("command.batch.worker_died", cause=names.get(exit_code, f"exit code {exit_code}"))
