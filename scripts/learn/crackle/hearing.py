"""The loss: PEAQ's noise-to-mask ratio, given the reference's excitation."""
import torch

from model import FRAME, HOP

BANDS = 109
BIN_HZ = 48000 / FRAME
WINDOW = 10**4.6 / (0.84971762641205 * (FRAME - 1) / 4) * torch.hann_window(FRAME, periodic=False)
# PEAQ hears magnitudes alone. This share of the plain error keeps the waveform true as well.
PLAIN_SHARE = 0.15


def grouping():
    """From the bins' noise to the bands', through the outer ear and over the masking offset."""
    barks = lambda hz: 7 * torch.asinh(torch.tensor(hz / 650))
    edges = 650 * torch.sinh(torch.minimum(barks(80) + 0.25 * torch.arange(BANDS + 1), barks(18000)) / 7) / BIN_HZ + 0.5
    bins = torch.arange(FRAME // 2 + 1)[:, None]
    shares = (torch.minimum(bins + 1, edges[1:]) - torch.maximum(bins, edges[:-1])).clamp(min=0)
    khz = (bins * BIN_HZ / 1000).clamp(min=0.01)
    ear = -2.184 * khz**-0.8 + 6.5 * torch.exp(-0.6 * (khz - 3.3) ** 2) - 0.001 * khz**3.6
    return (shares * 10 ** ((ear + (torch.arange(BANDS) / 16).clamp(min=3)) / 10))[:772]


GROUPING = grouping()


def heard(x):
    return torch.view_as_real(torch.fft.rfft(x.unfold(-1, FRAME, HOP) * WINDOW)[..., : len(GROUPING)]).unbind(-1)


class Listener:
    def __init__(self, clean, excitation):
        self.clean, self.excitation = clean, excitation[:, 1:-1]
        self.real, self.imaginary = heard(clean[:, HOP:-HOP])
        self.magnitude = torch.hypot(self.real, self.imaginary)

    def loss(self, output):
        """For each channel: its worst moments, all its moments, and its plain error, each as a log."""
        real, imaginary = heard(output[:, HOP:-HOP])
        noise = (1 - PLAIN_SHARE) * ((real**2 + imaginary**2 + 1e-6).sqrt() - self.magnitude) ** 2
        noise = noise + PLAIN_SHARE * ((real - self.real) ** 2 + (imaginary - self.imaginary) ** 2)
        ratios = (noise @ GROUPING / self.excitation).mean(-1)
        error = ((output - self.clean)[:, HOP:-HOP] ** 2).mean(-1) / ((self.clean**2).mean(-1) + 1e-6)
        return torch.log(0.003 + ratios.mean(-1)) + torch.log(0.01 + ratios).mean(-1) + 0.5 * torch.log(1e-4 + error)
