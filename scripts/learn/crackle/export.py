"""python export.py NETWORK.pt OUT.json writes the weights as the engine reads them."""
import base64
import json
import sys

import torch
import torch.nn.functional as F

BLOCK = 16


def packed(weight, bias):
    """In blocks of outputs, each a row of biases and then a row for each input, as 16-bit multiples of `unit`."""
    rows = F.pad(torch.cat([bias[None], weight.T]), (0, -len(bias) % BLOCK))
    unit = float(f"{rows.abs().max() / 32000:.2e}")
    numbers = (rows / unit).round().unflatten(1, (-1, BLOCK)).transpose(0, 1).contiguous().numpy().astype("<i2")
    return {"inputs": weight.shape[1], "outputs": rows.shape[1], "unit": unit, "weights": base64.b64encode(numbers).decode()}


state = torch.load(sys.argv[1])
names = [key.removesuffix(".weight") for key in state if key.endswith(".weight")]
layers = {name: packed(state[f"{name}.weight"], state[f"{name}.bias"]) for name in names}
slopes = {"slopes": [round(x, 5) for x in state["slopes"].flatten().tolist()]} if "slopes" in state else {}
with open(sys.argv[2], "w") as file:
    print(json.dumps({**slopes, "layers": layers}), file=file)
