"""A short library of diseases. A value that has no entry in `sources` is illustrative."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from models.base.i18n import N_
from models.project.scenario import Burden

_COWLING = "Cowling and others (2009), Epidemiology 20: 344"
_LESSLER = "Lessler and others (2009), Lancet Infect Dis 9: 291"
_NISHIURA = "Nishiura and others (2020), Int J Infect Dis 93: 284"
_VINK = "Vink and others (2014), Am J Epidemiol 180: 865"
# In week 3 of 2019, 53.91 reports per sentinel stood for 2.13 million patients among 126 million.
_SENTINELS = "MHLW, influenza level map for week 3 of 2019"
_CDC_2020 = "CDC, COVID-19 planning scenarios (spring 2020)"
_BY_AGE = ("admitted_by_age", "dying_by_age")
_CDC_MEASLES = "CDC, on measles"

ByAge = Mapping[int, float]  # from each age in years until the next, in proportion


@dataclass(frozen=True, kw_only=True)
class Disease:
    name: str
    keywords: tuple[str, ...] = ()  # by which a series' name suggests it
    since: date = date.min  # … if the series runs to this date or later
    model: str
    r0: float
    latent: float
    infectious: float  # with `latent`, it adds up to the serial interval
    immunity: float | None = None  # days that it lasts
    immune: float = 0.0  # the share, at the start; following estimates it, unless it is none
    swing: float = 0.0  # of transmission with the season, where data are followed
    si_mean: float
    si_sd: float
    incubation: float
    reported: float
    per_sentinel: float = 3200  # people that one sentinel clinic stands for
    dispersion: float | None = None
    burden: Burden
    admitted_by_age: ByAge
    dying_by_age: ByAge
    susceptibility_by_age: ByAge | None = None
    sources: Mapping[str, str] = field(default_factory=dict)  # by field, its burden's too

    @property
    def delay(self) -> float:
        """From infection to report: the incubation period, and two days to be seen and counted."""
        return self.incubation + 2


def _burden(shares: tuple[float, float, float], days: tuple[int, int, int]) -> Burden:
    return Burden(
        symptomatic=shares[0],
        hospitalised=shares[1],
        fatality=shares[2],
        admission_delay=days[0],
        stay=days[1],
        death_delay=days[2],
    )


_COVID = ("コロナ", "covid", "sars-cov")
DISEASES = {
    "influenza": Disease(
        name=N_("Seasonal influenza"),
        keywords=("インフル", "influenza", "flu", "ili", "grippe"),
        model="seirs",
        r0=1.9,
        latent=1.4,
        infectious=2.2,
        immunity=1095,
        immune=0.3,
        swing=0.15,
        si_mean=3.6,
        si_sd=1.6,
        incubation=1.4,
        reported=0.4,
        # Japan's shares are of patients, who are here 0.4 ÷ 0.67 of those with symptoms. Of
        # patients, 1.62% were admitted. In 2018/19 about 3,400 died beyond the usual, of 12
        # million.
        burden=_burden((0.67, 0.0097, 0.00017), (5, 7, 12)),
        admitted_by_age={0: 0.70, 5: 0.27, 18: 0.56, 50: 1.06, 65: 9.1},
        dying_by_age={0: 0.0072, 5: 0.0024, 18: 0.016, 50: 0.061, 65: 0.95},
        # It brings the under-20s' share of infections near their 42 to 59% of Japan's patients.
        susceptibility_by_age={0: 1.0, 20: 0.5},
        sources={
            "si_mean": _COWLING,
            "si_sd": _COWLING,
            "incubation": _LESSLER,
            "per_sentinel": _SENTINELS,
            "symptomatic": "Carrat and others (2008), Am J Epidemiol 167: 775",
            "hospitalised": "Noda, MHLW Advisory Board 74 (2022), 資料3-10",
            **dict.fromkeys(_BY_AGE, "CDC, influenza burden estimates for 2018/19"),
        },
    ),
    "covid-19": Disease(
        name=N_("COVID-19 (2020–21)"),
        keywords=_COVID,
        model="seirs",
        r0=2.5,
        latent=2.4,
        infectious=2.4,
        immunity=270,
        si_mean=4.8,
        si_sd=2.3,
        incubation=4,
        reported=0.35,
        dispersion=0.3,
        # The shares by age, over Japan's ages. Death comes 17.8 days after onset.
        burden=_burden((0.65, 0.04, 0.0045), (8, 10, 22)),
        admitted_by_age={0: 1.7, 50: 4.5, 65: 7.4},
        dying_by_age={0: 0.05, 50: 0.2, 65: 1.3},
        sources={
            "si_mean": _NISHIURA,
            "si_sd": _NISHIURA,
            **dict.fromkeys(("r0", "symptomatic", "hospitalised", "fatality", *_BY_AGE), _CDC_2020),
            "death_delay": "Verity and others (2020), Lancet Infect Dis",
        },
    ),
    "omicron": Disease(
        name=N_("COVID-19 (Omicron)"),
        keywords=(*_COVID, "omicron", "オミクロン"),
        since=date(2022, 1, 1),
        model="seirs",
        r0=2.5,
        latent=1.0,
        infectious=1.37,
        immunity=720,  # against one variant; the next is followed afresh from its own trough
        immune=0.5,
        si_mean=2.37,
        si_sd=1.5,
        incubation=2.9,
        reported=0.35,
        dispersion=0.3,
        # With the share reported, the fatality gives Japan's 47,657 deaths of 2022.
        burden=_burden((0.65, 0.012, 0.001), (6, 10, 19)),
        admitted_by_age={0: 0.6, 5: 0.15, 25: 0.5, 45: 1.5, 65: 5, 75: 13},
        dying_by_age={0: 0.01, 60: 1.99},
        sources={
            "si_mean": "Xu and others (2023), BMC Medicine, for BA.5",
            "incubation": "NIID (13 January 2022)",
            "dying_by_age": "MHLW Advisory Board 90 (2022), 資料6",
        },
    ),
    "measles": Disease(
        name=N_("Measles"),
        keywords=("麻しん", "麻疹", "measles", "masern", "rougeole"),
        model="seir",
        r0=15,
        latent=8,
        infectious=3.7,
        immune=0.92,
        si_mean=11.7,
        si_sd=2.5,
        incubation=12.5,
        reported=0.8,
        dispersion=0.3,
        burden=_burden((1.0, 0.2, 0.002), (16, 6, 24)),
        admitted_by_age={0: 2, 5: 0.7, 15: 1, 25: 1.5, 65: 2},
        dying_by_age={0: 2.8, 5: 0.6, 15: 1, 25: 1.8, 65: 2.8},
        sources={
            "r0": "NIID, guideline on measles for medical facilities, 6th edition",
            "si_mean": _VINK,
            "incubation": _LESSLER,
            "hospitalised": _CDC_MEASLES,
            "fatality": _CDC_MEASLES,
        },
    ),
    "rsv": Disease(
        name=N_("RSV"),
        keywords=("rsウイルス", "rsv", "syncytial"),
        model="seirs",
        r0=2.2,
        latent=3.5,
        infectious=4,
        immunity=365,
        immune=0.4,
        swing=0.15,
        si_mean=7.5,
        si_sd=2.1,
        incubation=4.4,
        reported=0.1,
        burden=_burden((0.6, 0.006, 0.0002), (8, 6, 16)),
        admitted_by_age={0: 20, 5: 0.4, 15: 0.15, 45: 0.5, 65: 2, 75: 6},
        dying_by_age={0: 1, 5: 0.1, 45: 1, 65: 8, 75: 30},
        susceptibility_by_age={0: 1.0, 5: 0.5},
        sources={
            "si_mean": _VINK,
            "incubation": _LESSLER,
            "stay": "Arashiro and others (2024), PMC11581829, for children under 5",
        },
    ),
    "new-pandemic": Disease(
        name=N_("A new pandemic"),
        model="seir",
        r0=2.2,
        latent=2.5,
        infectious=3,
        si_mean=5.5,
        si_sd=3,
        incubation=4,
        reported=0.3,
        burden=_burden((0.6, 0.04, 0.01), (9, 12, 20)),
        admitted_by_age={0: 0.5, 5: 0.25, 25: 0.7, 45: 2, 65: 6, 75: 11},
        dying_by_age={0: 0.35, 5: 0.12, 25: 0.6, 45: 2.8, 65: 15, 75: 36},
    ),
}
