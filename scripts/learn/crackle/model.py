"""One pass of the crackle stage, in a form that can be differentiated. shared/engine/damage/crackle is the same in WebAssembly."""
import torch
import torch.nn.functional as F
from torch import nn

FRAME, HOP, BINS, CELLS_A_HOP = 2048, 1024, 1024, 16
CENTRES = [0, 3, 6, 10, 16, 25, 38, 54, 70, 96, 136, 190, 252, 316, 380, 444, 508, 572, 636, 700, 764, 828, 892, 956, 1020]
BANDS, LOW_BANDS, LOW_SIZE, HIGH_SIZE = 24, 8, 32, 128
FLOOR = HOP * 2.0**-30 / 12
TONAL = 3.0
FINE, MIDDLE, SLOW = 48, 64, 96
PASSES = 3

SINE = torch.sin(torch.pi * (torch.arange(FRAME) + 0.5) / FRAME)


def band_shares():
    """Squared windows, which sum to one in every bin."""
    bins, shares = torch.arange(BINS), torch.zeros(BANDS, BINS)
    for band in range(BANDS - 1):
        low, high = CENTRES[band : band + 2]
        rise = torch.sin(torch.pi / 2 * (bins[low:high] - low) / (high - low)) ** 2
        shares[band, low:high], shares[band + 1, low:high] = 1 - rise, rise
    shares[-1, CENTRES[-2] : CENTRES[-1]] = 1
    return shares


SHARES = band_shares()
WIDTHS = SHARES.sum(1)
MEANS = (SHARES / WIDTHS[:, None]).T.contiguous()


def planes(z):
    """Complex values as [real, imaginary], on which arithmetic is quicker."""
    return z.real.contiguous(), z.imag.contiguous()


class Group:
    """Bands that are sampled at one rate. Their signals are [channel, frame, band, time]."""

    def __init__(self, bands, size):
        self.bands, self.size = bands, size
        self.firsts = [CENTRES[max(0, band - 1)] for band in range(BANDS)[bands]]
        self.bins = (torch.tensor(self.firsts)[:, None] + torch.arange(size)).flatten()
        windows = SHARES[bands].gather(1, self.bins.view(-1, size)).sqrt()
        self.analysis, self.synthesis = windows / WIDTHS[bands, None].sqrt(), windows * WIDTHS[bands, None].sqrt()

    def split(self, spectra):
        parts = torch.stack([spectra[..., first : first + self.size] for first in self.firsts], 2)
        torch.view_as_real(parts).flatten(-2).mul_(self.analysis.repeat_interleave(2, -1))
        return torch.fft.ifft(parts, norm="forward")

    def add_to(self, spectra, signals):
        parts = torch.fft.fft(signals, norm="forward")
        torch.view_as_real(parts).flatten(-2).mul_(self.synthesis.repeat_interleave(2, -1))
        for band, first in enumerate(self.firsts):
            spectra[..., first : first + self.size] += parts[:, :, band]


GROUPS = [Group(slice(0, LOW_BANDS), LOW_SIZE), Group(slice(LOW_BANDS, BANDS), HIGH_SIZE)]


def spectra_of(x):
    return torch.fft.rfft(x.unfold(-1, FRAME, HOP) * SINE)[..., :BINS]


class Synthesis(torch.autograd.Function):
    """From the bands' planes to audio. It is linear, and its transpose is the analysis with other weights."""

    @staticmethod
    def forward(context, colour, *parts):
        context.colour = colour
        spectra = torch.zeros(colour.shape, dtype=torch.complex64)
        for index, group in enumerate(GROUPS):
            group.add_to(spectra, torch.complex(*parts[2 * index : 2 * index + 2]))
        frames = torch.fft.irfft(spectra * colour, FRAME) * SINE
        return F.pad((frames[:, :-1, HOP:] + frames[:, 1:, :HOP]).flatten(1), (HOP, HOP))

    @staticmethod
    def backward(context, gradient):
        spectra = spectra_of(F.pad(gradient[:, HOP:-HOP], (HOP, HOP))) * (context.colour / HOP)
        spectra[..., 0] /= 2
        return None, *(part * (WIDTHS[group.bands, None] / group.size) for group in GROUPS for part in planes(group.split(spectra)))


def median_of_five(x):
    """Over frames, which are mirrored at the ends."""
    x = torch.cat([x[:, 1:3].flip(1), x, x[:, -3:-1].flip(1)], 1)
    a, b, c, d, e = (x[:, k : x.shape[1] - 4 + k] for k in range(5))
    low, high = torch.maximum(a.minimum(b), c.minimum(d)), torch.minimum(a.maximum(b), c.maximum(d))
    return torch.maximum(low.minimum(high), low.maximum(high).minimum(e))


def product(u, v):
    return u[0] * v[0] + u[1] * v[1]


def overlapped(x):
    """From frames to the hops that two frames cover."""
    half = x.shape[-1] // 2
    return x[:, :-1, :, half:] + x[:, 1:, :, :half]


def framed(x):
    x = F.pad(x, (0, 0, 0, 0, 1, 1))
    return torch.cat([x[:, :-1], x[:, 1:]], -1)


def by_cell(low, high):
    return torch.cat([low, high.unflatten(-1, (CELLS_A_HOP, 4)).mean(-1)], 2)


def within_cells(high):
    """The four moments of a cell, in four groups of high bands: [channel, hop, 16, cell]."""
    return high.unflatten(2, (4, 4)).mean(3).unflatten(-1, (CELLS_A_HOP, 4)).transpose(-1, -2).flatten(2, 3)


def level(energy):
    return torch.log(energy + 0.05)


def describe_music(spectra, partner, paired):
    """The gains that whiten a frame, those that also take out its partials, and the features of each hop."""
    own_power = product(spectra, spectra)
    power = F.pad(own_power, (1, 1))
    power = (power[..., :-2] + 2 * power[..., 1:-1] + power[..., 2:]) / 4 + FLOOR
    floors, steady = torch.log(power) @ MEANS, median_of_five(power)
    steady_floors = median_of_five(floors)
    tonality = (power * steady).sqrt() * torch.exp(-floors @ SHARES) / TONAL
    whitening = torch.exp(-0.5 * steady_floors @ SHARES)
    gains = whitening / (1 + tonality * tonality[partner])
    energy = (own_power * gains**2) @ MEANS
    shared = (product(spectra, [part[partner] for part in spectra]) * gains * gains[partner]) @ MEANS
    coherence = median_of_five(shared / ((energy * energy[partner]).sqrt() + 1e-3)) * paired
    slow = [
        0.15 * (steady_floors - steady_floors.mean(-1, keepdim=True)),
        0.5 * (floors - steady_floors),
        0.5 * (torch.log(steady @ MEANS) - steady_floors),
        coherence.abs(),
        paired.expand(-1, floors.shape[1], 1),
    ]
    slow = torch.cat(slow, 2)
    return whitening, gains, coherence, (slow[:, :-1] + slow[:, 1:]) / 2


def describe_cells(own, taken, coherence, partner, paired):
    """The other wall's likeness of each band, the levels of its moments, and the features of each cell."""
    other = [[part[partner] * coherence[:, :, group.bands, None] for part in u] for u, group in zip(own, GROUPS)]
    differences = [[u[0] - v[0], u[1] - v[1]] for u, v in zip(own, other)]
    energy, removed, agreement, apart = (
        [overlapped(product(u, v)) for u, v in zip(us, vs)]
        for us, vs in [(own, own), (taken, taken), (own, taken), (differences, differences)]
    )
    cells, removed_cells = by_cell(*energy), by_cell(*removed)
    cell_levels, removed_levels = level(cells), level(removed_cells) + 3
    fine = [
        cell_levels,
        removed_levels,
        6 * by_cell(*agreement) / (cells + removed_cells + 0.05),
        level(by_cell(*apart)) - cell_levels,
        cell_levels[partner] * paired[..., None],
        level(within_cells(energy[1])),
        level(within_cells(removed[1])) + 3,
    ]
    levels = [[level(each) for each in energies] for energies in (energy, apart)]
    return other, levels, cell_levels, removed_levels, 0.3 * torch.cat(fine, 2).transpose(2, 3).flatten(1, 2)


class Analysis:
    """`partner` indexes each channel's other wall, or itself if it has none. `number` counts the passes from 0."""

    @torch.no_grad()
    def __init__(self, left, damaged, partner, number):
        paired = (partner != torch.arange(len(partner))).float()[:, None, None]
        spectra = spectra_of(left)
        whitening, gains, coherence, slow = describe_music(planes(spectra), partner, paired)
        self.colour = 1 / whitening
        self.slow = torch.cat([slow, torch.eye(PASSES)[number].expand(*slow.shape[:2], -1)], 2)
        self.own, self.taken = (
            [planes(group.split(each)) for group in GROUPS] for each in (spectra * gains, spectra_of(damaged - left) * whitening)
        )
        described = describe_cells(self.own, self.taken, coherence, partner, paired)
        self.other, self.levels, self.cell_levels, self.removed_levels, self.fine = described


class Layer(nn.Linear):
    """x + relu(a convolution of three taps)."""

    def __init__(self, width, step):
        super().__init__(3 * width, width)
        self.step = step

    def forward(self, x):
        padded = F.pad(x, (0, 0, self.step, self.step))
        taps = torch.cat([padded[:, : -2 * self.step], x, padded[:, 2 * self.step :]], -1)
        return x + torch.relu(super().forward(taps))


def layers(width, *steps):
    return nn.Sequential(*(Layer(width, step) for step in steps))


def stacked(x):
    return x.reshape(len(x), -1, 4 * x.shape[-1])


OUTPUTS = [BANDS, BANDS, BANDS, BANDS, 16, 1]


class Network(nn.Module):
    """A U of three rates: cells of 64 samples, fours of them, and hops."""

    def __init__(self):
        super().__init__()
        self.enter, self.fine_down = nn.Linear(5 * BANDS + 32, FINE), layers(FINE, 1)
        self.to_middle, self.middle_down = nn.Linear(4 * FINE, MIDDLE), layers(MIDDLE, 1, 2)
        self.to_slow, self.slow = nn.Linear(4 * MIDDLE + 4 * BANDS + 1 + PASSES, SLOW), layers(SLOW, 1, 2, 4)
        self.from_slow, self.middle_up = nn.Linear(SLOW, 4 * MIDDLE), layers(MIDDLE, 1)
        self.from_middle, self.fine_up = nn.Linear(MIDDLE, 4 * FINE), layers(FINE, 1, 2)
        self.leave = nn.Linear(FINE, sum(OUTPUTS))
        # How each band's masks follow its levels directly: the moment's, the walls' difference, the cell's, the removed.
        self.slopes = nn.Parameter(torch.tensor([0.3, 0.3, 0.3, 0.0])[:, None].repeat(1, BANDS))
        with torch.no_grad():
            self.leave.weight *= 0.1
            self.leave.bias[:BANDS] = -5
            self.leave.bias[BANDS : 2 * BANDS] = -4

    def outputs(self, fine, slow):
        with torch.autocast("cpu", torch.bfloat16, enabled=self.training):
            fine = self.fine_down(torch.relu(self.enter(fine)))
            middle = self.middle_down(torch.relu(self.to_middle(stacked(fine))))
            slow = self.slow(torch.relu(self.to_slow(torch.cat([stacked(middle), slow.to(middle.dtype)], -1))))
            middle = self.middle_up(middle + self.from_slow(slow).view(middle.shape))
            outputs = self.leave(self.fine_up(fine + self.from_middle(middle).view(fine.shape)))
        return outputs.float().unflatten(1, (-1, CELLS_A_HOP)).transpose(2, 3).contiguous()

    def forward(self, analysis):
        """What to subtract, and for each cell the log odds that doing so helps."""
        take, restore, lift, lean, moments, odds = self.outputs(analysis.fine, analysis.slow).split(OUTPUTS, 2)
        slopes = self.slopes[..., None]
        take = take + slopes[2] * analysis.cell_levels
        restore = torch.sigmoid(restore + slopes[3] * analysis.removed_levels)
        by_cells = torch.stack([take, 1 + torch.sigmoid(lift), 1.5 * torch.sigmoid(lean), restore])
        low, high = by_cells.split([LOW_BANDS, BANDS - LOW_BANDS], 3)
        moments = moments.unflatten(2, (4, 4)).transpose(-1, -2).flatten(-2)
        high = torch.stack([high] * 4, -1).flatten(-2).unbind()
        high = (high[0] + moments.repeat_interleave(4, 2), *high[1:])
        parts = []
        for index, (group, controls) in enumerate(zip(GROUPS, [low.unbind(), high])):
            signals = analysis.own[index], analysis.other[index], analysis.taken[index]
            parts += masked(*controls, slopes[:2, group.bands], [levels[index] for levels in analysis.levels], *signals)
        return Synthesis.apply(analysis.colour, *parts), odds.flatten(1)


def masked(take, lift, lean, restore, slopes, levels, own, other, taken):
    mask = lift * torch.sigmoid(take + slopes[0] * levels[0] + slopes[1] * levels[1])
    masks = [framed(each) for each in (mask, mask * lean, restore)]
    return [masks[0] * own[part] - masks[1] * other[part] - masks[2] * taken[part] for part in range(2)]
