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


class Group:
    """Bands that are sampled at one rate. Their signals are [channel, frame, band, time, part]."""

    def __init__(self, bands, size):
        self.size = size
        self.bins = torch.stack([CENTRES[max(0, band - 1)] + torch.arange(size) for band in bands])
        windows = SHARES[bands].gather(1, self.bins).sqrt()
        self.analysis, self.synthesis = windows / WIDTHS[bands, None].sqrt(), windows * WIDTHS[bands, None].sqrt()

    def split(self, spectra):
        return torch.view_as_real(torch.fft.ifft(spectra[..., self.bins] * self.analysis, norm="forward"))

    def join(self, signals):
        parts = torch.view_as_real(torch.fft.fft(torch.view_as_complex(signals), norm="forward")) * self.synthesis[..., None]
        spectra = parts.new_zeros(*parts.shape[:2], BINS + 1, 2)
        return spectra.index_add(2, self.bins.flatten(), parts.flatten(2, 3))


GROUPS = [Group(list(range(LOW_BANDS)), LOW_SIZE), Group(list(range(LOW_BANDS, BANDS)), HIGH_SIZE)]


def spectra_of(x):
    return torch.fft.rfft(x.unfold(-1, FRAME, HOP) * SINE)[..., :BINS]


def median_of_five(x):
    """Over frames, which are mirrored at the ends."""
    x = torch.cat([x[:, 1:3].flip(1), x, x[:, -3:-1].flip(1)], 1)
    a, b, c, d, e = (x[:, k : x.shape[1] - 4 + k] for k in range(5))
    low, high = torch.maximum(a.minimum(b), c.minimum(d)), torch.minimum(a.maximum(b), c.maximum(d))
    return torch.maximum(low.minimum(high), low.maximum(high).minimum(e))


def product(u, v):
    return u[..., 0] * v[..., 0] + u[..., 1] * v[..., 1]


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


class Analysis:
    """`partner` indexes each channel's other wall, or itself if it has none."""

    @torch.no_grad()
    def __init__(self, left, damaged, partner, number):
        paired = (partner != torch.arange(len(partner))).float()[:, None, None]
        spectra = spectra_of(left)
        power = F.pad(spectra.real**2 + spectra.imag**2, (1, 1))
        power = (power[..., :-2] + 2 * power[..., 1:-1] + power[..., 2:]) / 4 + FLOOR
        floors, steady = torch.log(power) @ MEANS, median_of_five(power)
        steady_floors = median_of_five(floors)
        tonality = (power * steady).sqrt() * torch.exp(-floors @ SHARES) / TONAL
        whitening = torch.exp(-0.5 * steady_floors @ SHARES)
        self.colour = F.pad(1 / whitening, (0, 1))
        unforeseen = spectra * (whitening / (1 + tonality * tonality[partner]))
        taken = spectra_of(damaged - left) * whitening

        energy = (unforeseen.real**2 + unforeseen.imag**2) @ MEANS
        shared = (unforeseen * unforeseen[partner].conj()).real @ MEANS
        coherence = median_of_five(shared / ((energy * energy[partner]).sqrt() + 1e-3)) * paired
        self.own = [group.split(unforeseen) for group in GROUPS]
        self.taken = [group.split(taken) for group in GROUPS]
        self.other = [u[partner] * c[..., None, None] for u, c in zip(self.own, coherence.split([LOW_BANDS, BANDS - LOW_BANDS], 2))]

        own, removed, agreement = (
            [overlapped(product(u, v)) for u, v in zip(us, vs)]
            for us, vs in [(self.own, self.own), (self.taken, self.taken), (self.own, self.taken)]
        )
        apart = [overlapped(product(u - v, u - v)) for u, v in zip(self.own, self.other)]
        self.levels = [[level(e) for e in energies] for energies in (own, apart)]
        own_cells, removed_cells = by_cell(*own), by_cell(*removed)
        self.cell_levels, self.removed_levels = level(own_cells), level(removed_cells) + 3
        fine = [
            self.cell_levels,
            self.removed_levels,
            6 * by_cell(*agreement) / (own_cells + removed_cells + 0.05),
            level(by_cell(*apart)) - self.cell_levels,
            self.cell_levels[partner] * paired[..., None],
            level(within_cells(own[1])),
            level(within_cells(removed[1])) + 3,
        ]
        self.fine = 0.3 * torch.cat(fine, 2).transpose(2, 3).flatten(1, 2)
        slow = [
            0.15 * (steady_floors - steady_floors.mean(-1, keepdim=True)),
            0.5 * (floors - steady_floors),
            0.5 * (torch.log(steady @ MEANS) - steady_floors),
            coherence.abs(),
            paired.expand(-1, floors.shape[1], 1),
            F.one_hot(torch.tensor(number), PASSES).float().expand(*floors.shape[:2], -1),
        ]
        slow = torch.cat(slow, 2)
        self.slow = (slow[:, :-1] + slow[:, 1:]) / 2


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

    def outputs(self, analysis):
        fine = self.fine_down(torch.relu(self.enter(analysis.fine)))
        middle = self.middle_down(torch.relu(self.to_middle(stacked(fine))))
        slow = self.slow(torch.relu(self.to_slow(torch.cat([stacked(middle), analysis.slow.to(middle.dtype)], -1))))
        middle = self.middle_up(middle + self.from_slow(slow).view(middle.shape))
        return self.leave(self.fine_up(fine + self.from_middle(middle).view(fine.shape)))

    def forward(self, analysis):
        """What to subtract, and for each cell the log odds that doing so helps."""
        outputs = self.outputs(analysis).float().unflatten(1, (-1, CELLS_A_HOP)).transpose(2, 3)
        take, restore, lift, lean, moments, odds = outputs.split(OUTPUTS, 2)
        slopes = self.slopes[..., None]
        take = take + slopes[2] * analysis.cell_levels
        restore = torch.sigmoid(restore + slopes[3] * analysis.removed_levels)
        lift, lean = 1 + torch.sigmoid(lift), 1.5 * torch.sigmoid(lean)
        moments = moments.unflatten(2, (4, 4)).transpose(-1, -2).flatten(-2).repeat_interleave(4, 2)
        spectra = 0
        for index, (group, bands) in enumerate(zip(GROUPS, [slice(0, LOW_BANDS), slice(LOW_BANDS, BANDS)])):
            fine = lambda x: x[:, :, bands, :, None].expand(-1, -1, -1, -1, group.size // LOW_SIZE).flatten(-2)
            own, apart = (levels[index] for levels in analysis.levels)
            mask = fine(lift) * torch.sigmoid(fine(take) + slopes[0, bands] * own + slopes[1, bands] * apart + index * moments[..., : own.shape[2], : own.shape[3]])
            masks = [framed(each)[..., None] for each in (mask, mask * fine(lean), fine(restore))]
            spectra = spectra + group.join(masks[0] * analysis.own[index] - masks[1] * analysis.other[index] - masks[2] * analysis.taken[index])
        frames = torch.fft.irfft(torch.view_as_complex(spectra * analysis.colour[..., None])) * SINE
        change = F.pad((frames[:, :-1, HOP:] + frames[:, 1:, :HOP]).flatten(1), (HOP, HOP))
        return change, odds.flatten(1)
