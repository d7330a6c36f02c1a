"""From the `site` section to site coefficients, design parameters and the design spectrum."""

from dataclasses import dataclass, replace
from math import inf, nan

from seismo.codes import sni2002
from seismo.codes.borehole import Classification, classify
from seismo.codes.editions import Edition, MappedRules
from seismo.codes.spec import SiteSpec
from seismo.codes.spectra import DesignSpectrum, Spectrum, TabulatedSpectrum, ZoneSpectrum
from seismo.errors import InputError

NEAR_FAULT_S1 = 0.6  # g
_LEAST_NEAR_FAULT_SD1 = 2 / 3 * 0.8 * NEAR_FAULT_S1  # on the hardest rock


@dataclass(frozen=True)
class Site:
    """Accelerations are in g and periods in s. NaN or an empty string stands where the edition or input has none."""

    spectrum: Spectrum
    site_class: str = ""
    log: Classification | None = None  # of the borehole
    n_bar: float = nan
    vs30: float = nan  # m/s
    su_bar: float = nan  # kPa
    ss: float = nan
    s1: float = nan
    fa: float = nan
    fv: float = nan
    sms: float = nan
    sm1: float = nan
    sds: float = nan
    sd1: float = nan
    t0: float = nan  # start of the plateau
    ts: float = nan  # its end: Tc in 2002
    tl: float = nan
    zone: int | None = None
    soil: str = ""  # hard, medium or soft
    ao: float = nan
    am: float = nan
    ar: float = nan
    clauses: tuple[str, ...] = ()  # ids of the provisions applied
    warnings: tuple[str, ...] = ()


def design_acceleration(mcer: float) -> float:
    """6.3: SDS from SMS, or SD1 from SM1."""
    return 2 * mcer / 3


def site_pga(rules: MappedRules, site_class: str, pga: float, vs_measured: bool = True) -> tuple[float, float]:
    """6.7.3: FPGA and PGA_M in g, from the mapped peak ground acceleration."""
    fpga = 1.0 if site_class == "SB" and not vs_measured else rules.fpga(site_class, pga)
    return fpga, fpga * pga


def site_specific_parameters(rules: MappedRules, table: TabulatedSpectrum, site_class: str) -> tuple[float, float]:
    """SDS and SD1 of a site-specific design spectrum (6.10.4), from as much of each range as the table covers."""
    end = table.longest_period
    if not rules.site_specific_from_peaks:
        sds = max(table(0.2), 0.9 * table.between(0.2, end)[1].max())
        return float(sds), float(max(table(1.0), 2 * table(2.0)))
    sds = 0.9 * table.between(0.2, min(5.0, end))[1].max()
    periods, ordinates = table.between(1.0, 2.0 if site_class in ("SA", "SB", "SC") else min(5.0, end))
    return float(sds), float((periods * ordinates).max())


def site_values(edition: Edition, spec: SiteSpec) -> Site:
    site_class, log, warnings = _soil(edition, spec)
    if site_class == "SF" and spec.spectrum is None:
        raise InputError(
            "site.site_class" if spec.site_class else "site.borehole",
            "class SF needs a site-specific response analysis, and has no spectrum in the code",
            "Give the result of that analysis as site.spectrum.",
        )
    site = _mapped(edition.mapped, spec, site_class) if edition.mapped else _zoned(edition, spec, site_class)
    if spec.spectrum and (first := spec.spectrum[0][0]) > 0:
        warnings += (f"site.spectrum starts at {first:g} s; its first value is used for all shorter periods.",)
    if spec.spectrum and spec.site_class not in (None, "SF"):
        warnings += ("The site class does not change the spectrum, because site.spectrum is given.",)
    if log:
        n_bar, vs30, su_bar = (nan if value is None else value for value in (log.n_bar, log.vs30, log.su_bar))
        clauses = () if spec.site_class not in (None, "unknown") else ("site_averages", "site_class")
        site = replace(site, log=log, n_bar=n_bar, vs30=vs30, su_bar=su_bar, clauses=clauses + site.clauses)
    return replace(site, site_class=site_class, warnings=warnings + site.warnings)


def _soil(edition: Edition, spec: SiteSpec) -> tuple[str, Classification | None, tuple[str, ...]]:
    """The class, what the borehole gives, and warnings."""
    stated = "" if spec.site_class in (None, "unknown") else str(spec.site_class)
    if spec.borehole is None:
        return "SE" if spec.site_class == "unknown" else stated, None, ()
    found = classify(spec.borehole, edition.name)
    warnings = tuple(found.warnings)
    if stated and stated != found.site_class:
        warnings += (f"site.site_class {stated} is used, although the borehole gives {found.site_class}.",)
    return stated or found.site_class, found, warnings


def _require_class(site_class: str) -> None:
    if not site_class:
        cure = "Give one of SA to SE, a borehole, or 'unknown' for the code's default."
        raise InputError("site.site_class", "the site class is missing", cure)


def _mapped(rules: MappedRules, spec: SiteSpec, site_class: str) -> Site:
    tl = spec.tl if rules.long_period_branch else None
    if spec.spectrum is not None:
        site = _from_table(rules, spec, TabulatedSpectrum(spec.spectrum, spec.target_pga), site_class)
    elif spec.sds and spec.sd1:
        spectrum = DesignSpectrum(spec.sds, spec.sd1, tl or inf, spec.target_pga)
        unused = ("The site class does not change the spectrum, because site.sds and site.sd1 are given.",)
        site = Site(spectrum, sds=spec.sds, sd1=spec.sd1, clauses=("spectrum",), warnings=unused if site_class else ())
    else:
        site = _from_map(rules, spec, site_class, tl or inf)
    ts = site.sd1 / site.sds
    if tl and tl < ts:
        raise InputError("site.tl", f"TL = {tl:g} s is below Ts = {ts:.3g} s", "Give the mapped value, 6 to 20 s.")
    warnings = site.warnings
    if spec.s1 is None and site.sd1 >= _LEAST_NEAR_FAULT_SD1:
        warnings += (
            "site.s1 is not given, so it is taken as below 0.6 g: no near-fault floor on Cs, and no category E or F.",
        )
    return replace(site, s1=spec.s1 or nan, t0=0.2 * ts, ts=ts, tl=tl or nan, warnings=warnings)


def _from_map(rules: MappedRules, spec: SiteSpec, site_class: str, tl: float) -> Site:
    if spec.ss is None or spec.s1 is None:
        key = "ss" if spec.ss is None else "s1"
        cure = "Give ss and s1 in g with a site class, or give sds and sd1."
        raise InputError(f"site.{key}", f"this edition needs the mapped acceleration {key}", cure)
    _require_class(site_class)
    fa, fv = rules.fa(site_class, spec.ss), rules.fv(site_class, spec.s1)
    clauses: tuple[str, ...] = ("site_coefficients", "design_parameters", "spectrum")
    if spec.site_class == "unknown" and spec.borehole is None:
        fa = max(fa, rules.least_fa_without_soil_data)
        clauses = ("default_site_class", *clauses)
    if site_class == "SB" and not spec.vs_measured:
        fa = fv = 1.0
        clauses = ("unmeasured_rock", *clauses)
    sms, sm1 = fa * spec.ss, fv * spec.s1
    sds, sd1 = design_acceleration(sms), design_acceleration(sm1)
    spectrum = DesignSpectrum(sds, sd1, tl, spec.target_pga)
    return Site(spectrum, ss=spec.ss, fa=fa, fv=fv, sms=sms, sm1=sm1, sds=sds, sd1=sd1, clauses=clauses)


def _from_table(rules: MappedRules, spec: SiteSpec, table: TabulatedSpectrum, site_class: str) -> Site:
    if spec.sds and spec.sd1:
        return Site(table, sds=spec.sds, sd1=spec.sd1, clauses=("site_specific",))
    end = table.longest_period
    if end < 2:
        cause = f"the table ends at {end:g} s, and SD1 is read from it up to 2 s at least"
        raise InputError("site.spectrum", cause, "Extend the table, or give site.sds and site.sd1 beside it.")
    sds, sd1 = site_specific_parameters(rules, table, site_class)
    short = (f"site.spectrum ends at {end:g} s, so SDS and SD1 are read up to there and not up to 5 s.",)
    warnings = short if rules.site_specific_from_peaks and end < 5 else ()
    return Site(table, sds=sds, sd1=sd1, clauses=("site_specific",), warnings=warnings)


def _zoned(edition: Edition, spec: SiteSpec, site_class: str) -> Site:
    if spec.zone is None:
        raise InputError("site.zone", f"{edition.title} needs the seismic zone", "Give the zone, from 1 to 6.")
    if spec.spectrum is not None:
        return Site(TabulatedSpectrum(spec.spectrum, spec.target_pga), zone=spec.zone, clauses=("site_specific",))
    _require_class(site_class)
    soil = sni2002.SOIL[site_class]
    ao, am, ar = sni2002.ACCELERATIONS[spec.zone][soil]
    spectrum = ZoneSpectrum(ao, am, ar, sni2002.CORNER_PERIOD[soil], spec.target_pga)
    return Site(
        spectrum, t0=spectrum.t0, ts=spectrum.tc, zone=spec.zone, soil=soil, ao=ao, am=am, ar=ar, clauses=("spectrum",)
    )
