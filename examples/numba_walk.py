"""Draw from an engine inside a loop that Numba compiles, and check the gambler's ruin formula.

Needs Numba. The loop calls the engine's own C function, so it continues the engine's stream.
"""

import sys

import numba

import randlab

STAKE, GOAL, WIN_CHANCE, GAMES = 5, 12, 0.48, 200_000


@numba.njit(nogil=True)
def games_won(next_double, state):
    won = 0
    for _ in range(GAMES):
        fortune = STAKE
        while 0 < fortune < GOAL:
            fortune += 1 if next_double(state) < WIN_CHANCE else -1
        won += fortune == GOAL
    return won


def main():
    engine = randlab.MRG32k3a(2024)
    # Compiled code bypasses the engine's lock, and the address is valid only while `engine` lives.
    with engine.lock:
        share = games_won(engine.ctypes.next_double, engine.ctypes.state_address) / GAMES

    odds = (1 - WIN_CHANCE) / WIN_CHANCE
    exact = (1 - odds**STAKE) / (1 - odds**GOAL)
    stderr = (exact * (1 - exact) / GAMES) ** 0.5
    print(f"exact chance of reaching the goal  {exact:.4f}")
    print(f"simulated                          {share:.4f} +- {stderr:.4f}")
    if abs(share - exact) > 4 * stderr:
        sys.exit("The simulation misses the exact chance.")


if __name__ == "__main__":
    main()
