"""python train.py MIXTURES MINUTES OUT.pt [START.pt] trains the crackle network."""
import sys
import time

import torch
import torch.nn.functional as F

from batches import Mixtures
from hearing import Listener
from model import HOP, Analysis, Network

BATCH = 12
RATE = 2e-3
REPORT_STEPS = 500
# Each batch goes through this many passes in turn, and each pass is a step.
PASSES_IN_TURN = [1, 2, 1, 3]


def by_cell(x, y):
    """Σ x·y over each cell, after pre-emphasis."""
    sharp = lambda z: z[:, HOP:-HOP] - 0.9 * z[:, HOP - 1 : -HOP - 1]
    return (sharp(x) * sharp(y)).unflatten(1, (-1, 64)).sum(-1)


def odds_loss(odds, change, error, clean):
    """The odds are of the change's lowering the error, and matter where it is large beside the music."""
    with torch.no_grad():
        energy, music = by_cell(change, change), by_cell(clean, clean).mean(-1, keepdim=True)
        helps, weight = (by_cell(change, error) > energy / 2).float(), torch.log1p(300 * energy / (music + 1e-8)).clamp(max=2)
    return (F.binary_cross_entropy_with_logits(odds, helps, weight, reduction="sum")) / (weight.sum() + 200)


def train(network, mixtures, seconds, path):
    matrices = [p for name, p in network.named_parameters() if name.endswith("weight")]
    others = [p for name, p in network.named_parameters() if not name.endswith("weight")]
    optimisers = [
        torch.optim.Muon(matrices, RATE, weight_decay=0.02, adjust_lr_fn="match_rms_adamw"),
        torch.optim.Adam(others, RATE),
    ]
    step, turn, gains, began = 0, 0, [], time.time()
    while (left_share := 1 - (time.time() - began) / seconds) > 0:
        damaged, left, clean, excitation, partner = mixtures.batch(BATCH)
        listener = Listener(clean, excitation)
        before = listener.loss(left).mean().item()
        for number in range(PASSES_IN_TURN[turn % len(PASSES_IN_TURN)]):
            change, odds = network(Analysis(left, damaged, partner, number))
            loss = listener.loss(left - change).mean()
            (loss + 0.3 * odds_loss(odds, change, left - clean, clean)).backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
            for optimiser in optimisers:
                optimiser.param_groups[0]["lr"] = RATE * min((step + 1) / 50, 1, 0.01 + left_share / 0.8)
                optimiser.step()
                optimiser.zero_grad()
            left, step = left - change.detach(), step + 1
            gains.append((number, before - loss.item()))
            if step % REPORT_STEPS == 0:
                means = [torch.tensor([gain for n, gain in gains if n == each]).mean().item() for each in range(3)]
                print(f"{step} steps, {time.time() - began:.0f} s, gain after each pass", *(f"{m:.3f}" for m in means), flush=True)
                gains = []
                torch.save(network.state_dict(), path)
                mixtures.load_new()
        turn += 1
    torch.save(network.state_dict(), path)


if __name__ == "__main__":
    folder, minutes, path, *start = sys.argv[1:]
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    network = Network()
    if start:
        network.load_state_dict(torch.load(start[0]))
    train(network, Mixtures(folder), 60 * float(minutes), path)
