"""Random excerpts of the mixtures that examples.ts wrote."""
import json
from pathlib import Path

import numpy as np
import torch

from hearing import BANDS
from model import HOP

HOPS = 41
# Kinds that the first stage already does well on teach restraint, and are drawn this much more often.
WEIGHTS = {"cutOut": 2, "bright": 2, "groove": 1.5, "clean": 1.2}


class Mixtures:
    def __init__(self, folder):
        self.folder, self.random = Path(folder), np.random.default_rng(0)
        self.parts, self.items, self.weights = set(), [], []
        self.load_new()

    def load_new(self):
        """Training need not wait for all the mixtures to be written."""
        for part in sorted({path for path in self.folder.iterdir() if path.name.isdigit()} - self.parts):
            self.parts.add(part)
            audio = [np.fromfile(part / f"{name}.i16", np.int16).reshape(-1, HOP) for name in ("damaged", "left", "clean")]
            arrays = [*audio, np.fromfile(part / "excitation.f32", np.float32).reshape(-1, BANDS)]
            first = 0
            for item in json.loads((part / "index.json").read_text()):
                self.items.append((arrays, first, item["channels"], item["frames"]))
                self.weights.append(WEIGHTS.get(item["kind"], 1))
                first += item["channels"] * item["frames"]
        self.bounds = np.cumsum(self.weights)

    def batch(self, size):
        """Damaged, left and clean audio, the excitation, and each channel's partner."""
        rows, partner = [], []
        while len(rows) < size:
            arrays, first, channels, frames = self.items[self.bounds.searchsorted(self.random.uniform(0, self.bounds[-1]))]
            start, channels = first + self.random.integers(frames - HOPS + 1), min(channels, size - len(rows))
            partner += reversed(range(len(rows), len(rows) + channels))
            rows += [[array[start + channel * frames :][:HOPS] for array in arrays] for channel in range(channels)]
        *audio, excitation = (torch.from_numpy(np.stack(column)) for column in zip(*rows))
        return *(x.flatten(1) / 32768.0 for x in audio), excitation[:, :-1], torch.tensor(partner)
