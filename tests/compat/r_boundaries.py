"""Mersenne-Twister states whose next outputs are chosen, to aim a draw at a decision boundary."""

import numpy as np


def untempered(output):
    """The state word that MT19937's tempering turns into `output`."""
    for shift, mask in ((-18, 0xFFFFFFFF), (15, 0xEFC60000), (7, 0x9D2C5680), (-11, 0xFFFFFFFF)):
        word = output
        for _ in range(5):
            word = output ^ ((word << shift if shift > 0 else word >> -shift) & mask)
        output = word
    return output


def leading_words(outputs):
    """Elements 2 onwards of a .Random.seed: position 1, the unused word 0, then `outputs`."""
    return np.array([1, 0, *map(untempered, outputs)], np.uint32).view(np.int32)


def aimed(random_seed, outputs):
    """`random_seed`, changed so that its next 32-bit outputs are `outputs`."""
    words = leading_words(outputs)
    return np.concatenate([random_seed[:1], words, random_seed[1 + words.size :]])
