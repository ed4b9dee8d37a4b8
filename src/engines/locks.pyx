"""The lock of an engine."""
import os
from threading import RLock
from weakref import WeakSet

# Those that a thread might hold when the process forks.
cdef object used_locks = WeakSet()


cdef class WatchedLock:
    """A re-entrant lock that counts its holders and waiters where compiled code can see it.

    While there are none, a draw that keeps the GIL need not take the lock, which costs more than
    a scalar draw itself. Without the GIL the count is not exact, and every draw takes the lock.
    In a forked child the lock is free, unless the forking thread holds it.
    """

    def __cinit__(self):
        self.renew()

    cdef void renew(self) except *:
        self.mutex = RLock()
        self.take, self.give = self.mutex.acquire, self.mutex.release
        self.users = self.depth = 0

    cdef bint enter(self, tuple options) except -1:
        cdef bint taken = False
        if not self.is_registered:
            used_locks.add(self)
            self.is_registered = True
        self.users += 1
        try:
            taken = self.take(*options)
        finally:
            self.users -= not taken
        self.depth += taken
        return taken

    cdef int leave(self) except -1:
        self.depth -= 1  # while the lock still guards it
        try:
            self.give()
        except RuntimeError:
            self.depth += 1
            raise
        self.users -= 1
        return 0

    def acquire(self, blocking=True, timeout=-1):
        return self.enter(() if blocking is True and timeout == -1 else (blocking, timeout))

    def release(self):
        self.leave()

    def locked(self):
        return self.depth > 0

    def __enter__(self):
        return self.enter(())

    def __exit__(self, kind, error, traceback):
        self.leave()

    def __repr__(self):
        return f"<{'locked' if self.depth else 'unlocked'} {type(self).__name__}>"

    # The rest is what the module `threading` asks of a re-entrant lock, as for a Condition.

    def _is_owned(self):
        return self.mutex._is_owned()

    def _recursion_count(self):
        return self.depth if self._is_owned() else 0

    def _release_save(self):
        depth, self.depth = self.depth, 0
        self.users -= depth
        return self.mutex._release_save(), depth

    def _acquire_restore(self, saved):
        ownership, depth = saved
        self.users += depth
        self.mutex._acquire_restore(ownership)
        self.depth = depth

    def _at_fork_reinit(self):
        self.renew()


def _forget_other_threads():
    """A forked child has only the thread that forked, so the others will never release."""
    cdef WatchedLock lock
    for lock in list(used_locks):
        if lock._is_owned():
            lock.users = lock.depth
        else:
            lock._at_fork_reinit()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)
