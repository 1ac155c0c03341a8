"""python train.py EXAMPLES STEPS OUT.pt [START.pt] trains the listener, which begins as the crackle network's descent."""
import base64
import json
import sys
from pathlib import Path

import numpy as np
import torch
import torch.nn.functional as F
from torch import nn

sys.path.append(str(Path(__file__).parents[1] / "crackle"))
from model import BANDS, CELLS_A_HOP, FINE, MIDDLE, SLOW, layers, stacked

CRACKLE = Path(__file__).parents[3] / "resources/learned/crackle.json"
ONE, BLOCK = 512, 16
CELL_FEATURES, HOP_FEATURES, TARGETS, EIGHTHS = 5 * BANDS + 32, 4 * BANDS + 8, 11, 8
RUNGS = torch.arange(18) * 4.0 - 24
OUTPUTS = [len(RUNGS), len(RUNGS), 1, EIGHTHS]
BATCH, HOPS, RATE, REPORT_STEPS = 24, 63, 1.5e-3, 1000
DROPOUT = 0.05
# Spots matter most where the default method has done its work, so those examples are shown more often.
SHOWINGS = {"restored": 1.7, "declicked": 0.7}


class Listener(nn.Module):
    """shared/evaluation/spots/listener.ts is the same in 16-bit integers."""

    def __init__(self):
        super().__init__()
        self.enter, self.fine_down = nn.Linear(CELL_FEATURES, FINE), layers(FINE, 1)
        self.to_middle, self.middle_down = nn.Linear(4 * FINE, MIDDLE), layers(MIDDLE, 1, 2)
        self.to_slow, self.slow = nn.Linear(4 * MIDDLE + HOP_FEATURES, SLOW), layers(SLOW, 1, 2, 4)
        self.weigh, self.leave = nn.Linear(2 * SLOW, SLOW), nn.Linear(SLOW, sum(OUTPUTS))

    def forward(self, cells, hops):
        with torch.autocast("cpu", torch.bfloat16):
            fine = self.fine_down(torch.relu(self.enter(cells)))
            middle = self.middle_down(torch.relu(self.to_middle(stacked(fine))))
            slow = self.slow(torch.relu(self.to_slow(F.dropout(torch.cat([stacked(middle), hops], -1), DROPOUT, self.training))))
            company = slow.mean(1, keepdim=True).expand_as(slow)
            return self.leave(torch.relu(self.weigh(torch.cat([slow, company], -1)))).float().split(OUTPUTS, -1)

    @torch.no_grad()
    def begin_as_crackle_network(self):
        own = dict(self.named_modules())
        for name, layer in json.loads(CRACKLE.read_text())["layers"].items():
            if name not in own or name == "leave":
                continue
            numbers = np.frombuffer(base64.b64decode(layer["weights"]), "<i2") * layer["unit"]
            rows = torch.tensor(numbers).view(-1, layer["inputs"] + 1, BLOCK).transpose(0, 1).flatten(1)
            bias, weight = rows[0], rows[1:].T
            if name == "to_slow":
                # Its last three inputs say which pass it is, and this is the first.
                bias, weight = bias + weight[:, -3], F.pad(weight[:, :-3], (0, 7))
            own[name].weight.copy_(weight)
            own[name].bias.copy_(bias)
        self.leave.weight *= 0.1
        self.leave.bias[: 2 * len(RUNGS)] = (-0.15 * (RUNGS + 24)).repeat(2)


class Examples:
    def __init__(self, folders):
        self.channels, showings = [], []
        for folder in folders:
            read = lambda name, kind, *shape: np.memmap(folder / name, kind, "r").view(np.ndarray).reshape(-1, *shape)
            cells, hops = read("cells.i16", "<i2", CELLS_A_HOP, CELL_FEATURES), read("hops.i16", "<i2", HOP_FEATURES)
            targets, first = read("targets.f32", "<f4", TARGETS), 0
            for each in json.loads((folder / "index.json").read_text()):
                # The last hop starts no whole frame.
                self.channels.append([x[first : first + each["hops"] - 1] for x in (cells, hops, targets)])
                showings.append(SHOWINGS.get(each["kind"], 1))
                first += each["hops"]
        self.chances = np.array(showings) / sum(showings)

    def batch(self, random):
        chosen = [self.channels[i] for i in random.choice(len(self.channels), BATCH, p=self.chances)]
        starts = [random.integers(len(each[0]) - HOPS + 1) for each in chosen]
        cells, hops, targets = (
            torch.from_numpy(np.stack([each[part][start : start + HOPS] for each, start in zip(chosen, starts)]))
            for part in range(3)
        )
        return cells.flatten(1, 2).bfloat16().div_(ONE), hops.bfloat16().div_(ONE), targets


def losses(outputs, targets):
    total, harm, low, moments = outputs
    levels = 10 * torch.log10(targets[..., :2] + 1e-9)
    # A level near a rung passes it by half, and the higher rungs, which are rarer, decide the order of spots.
    passes = torch.sigmoid(levels[..., None] - RUNGS)
    weights = torch.where(RUNGS < -14, 0.5, 1.0)
    ladder = lambda odds, which: F.binary_cross_entropy_with_logits(odds, passes[..., which, :], weights) * len(RUNGS)
    audible = torch.sigmoid((levels[..., 0] + 12) / 3)
    low_share = (targets[..., 2] / (targets[..., 0] + 1e-9)).clamp(max=1)
    return torch.stack([
        ladder(total, 0),
        ladder(harm, 1),
        0.3 * F.binary_cross_entropy_with_logits(low[..., 0], low_share, audible),
        -0.5 * (audible * (targets[..., 3:] * moments.log_softmax(-1)).sum(-1)).mean(),
    ])


@torch.no_grad()
def checked(listener, examples):
    random = np.random.default_rng(0)
    batches = (examples.batch(random) for _ in range(40))
    listener.eval()
    mean = sum(losses(listener(cells, hops), targets) for cells, hops, targets in batches) / 40
    listener.train()
    return mean


def train(listener, examples, held_out, steps):
    matrices = [p for name, p in listener.named_parameters() if name.endswith("weight")]
    biases = [p for name, p in listener.named_parameters() if name.endswith("bias")]
    optimisers = [
        torch.optim.Muon(matrices, RATE, weight_decay=0.1, adjust_lr_fn="match_rms_adamw"),
        torch.optim.Adam(biases, RATE),
    ]
    random, recent = np.random.default_rng(steps), 0
    for step in range(1, steps + 1):
        cells, hops, targets = examples.batch(random)
        loss = losses(listener(cells, hops), targets)
        loss.sum().backward()
        torch.nn.utils.clip_grad_norm_(listener.parameters(), 1.0)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = RATE * min(step / 50, 1, 0.01 + (1 - step / steps) / 0.8)
            optimiser.step()
            optimiser.zero_grad()
        recent += loss.detach() / REPORT_STEPS
        if step % REPORT_STEPS == 0:
            print(step, "steps: losses", recent.numpy().round(3), "held out", checked(listener, held_out).numpy().round(3), flush=True)
            recent = 0


if __name__ == "__main__":
    folder, steps, path, *start = sys.argv[1:]
    torch.manual_seed(0)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    parts = sorted((each for each in Path(folder).iterdir() if each.name.isdigit()), key=lambda each: int(each.name))
    listener = Listener()
    if start:
        listener.load_state_dict(torch.load(start[0]))
    else:
        listener.begin_as_crackle_network()
    train(listener, Examples(parts[1:]), Examples(parts[:1]), int(steps))
    torch.save(listener.state_dict(), path)
