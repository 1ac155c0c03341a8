"""Random excerpts of the mixtures that examples.ts wrote."""
import json
from pathlib import Path

import numpy as np
import torch

from hearing import BANDS
from model import HOP

HOPS = 41


class Mixtures:
    def __init__(self, folder, seed):
        self.random = np.random.default_rng(seed)
        self.items = []
        for part in sorted(path for path in Path(folder).iterdir() if path.name.isdigit()):
            audio = [np.memmap(part / f"{name}.i16", np.int16, "r").reshape(-1, HOP) for name in ("damaged", "left", "clean")]
            arrays = [*audio, np.memmap(part / "excitation.f32", np.float32, "r").reshape(-1, BANDS)]
            first = 0
            for item in json.loads((part / "index.json").read_text()):
                self.items.append((arrays, first, item["channels"], item["frames"]))
                first += item["channels"] * item["frames"]

    def batch(self, size):
        """Damaged, left and clean audio, the excitation, and each channel's partner."""
        rows, partner = [], []
        while len(rows) < size:
            arrays, first, channels, frames = self.items[self.random.integers(len(self.items))]
            start, channels = first + self.random.integers(frames - HOPS + 1), min(channels, size - len(rows))
            partner += reversed(range(len(rows), len(rows) + channels))
            rows += [[array[start + channel * frames :][:HOPS] for array in arrays] for channel in range(channels)]
        *audio, excitation = (torch.from_numpy(np.stack(column)) for column in zip(*rows))
        return *(x.flatten(1) / 32768.0 for x in audio), excitation[:, :-1], torch.tensor(partner)
