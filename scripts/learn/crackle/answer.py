"""python answer.py NETWORK.pt OUT.json writes what the model makes of a fixed signal, for the engine's test."""
import json
import sys

import torch

from model import HOP, PASSES, Analysis, Network

STEP = 23

t = torch.arange(12 * HOP)
noise = torch.stack([(7919 * t * t + 13 * side * t) % 1009 / 1009 - 0.5 for side in range(2)])
left = 0.1 * torch.sin(0.05 * t.double()).float() + 0.002 * noise
left[0, 5000:5400] += 0.1 * noise[0, 5000:5400]
taken = torch.zeros_like(left)
taken[:, 8000:8004] = 0.05

network = Network().eval()
network.load_state_dict(torch.load(sys.argv[1]))
with torch.no_grad():
    changes = [network(Analysis(left, left + taken, torch.tensor([1, 0]), number))[0] for number in range(PASSES)]
with open(sys.argv[2], "w") as file:
    rounded = [[[float(f"{x:.4g}") for x in side[4600:8400:STEP]] for side in change.tolist()] for change in changes]
    print(json.dumps({"start": 4600, "step": STEP, "changes": rounded}, separators=(",", ":")), file=file)
