"""Every variable of the dataset: its further dimensions, units and meaning. The reference is generated from here."""

from dataclasses import replace

from seismo.codes.combinations import LOADS
from seismo.errors import Status
from seismo.motions.scaling import PERIODS
from seismo.procedures.checklist import CHECKS, Outcome
from seismo.study.schema import SPECTRUM_STEP, Dimension, Variable

FORMAT_VERSION = 1
METHODS = ("elf", "rsa", "tha", "rsa_records")
SHAPES_KEPT = 3
SECTION_KEYS = (
    *("column", "edge_column", "braced_column", "beam_x", "beam_y"),
    *("braced_beam", "link", "brace", "wall_thickness"),
)


def text(dims: str, long_name: str, always: bool = False) -> Variable:
    return Variable(dims, "1", long_name, "text", always)


DIMENSIONS = {
    "method": Dimension('method of analysis; select it as .sel({"method": "rsa"}), not by keyword', METHODS),
    "direction": Dimension("direction of the response", ("x", "y")),
    "storey": Dimension("storey, and the floor above it, from the ground up"),
    "mode": Dimension("mode, from the longest period"),
    "sway_mode": Dimension("mode among those that carry most mass in a direction, from the longest period"),
    "item": Dimension("item of the weight take-off"),
    "record": Dimension("pair of components, in the order of its record set"),
    "check": Dimension("check of the code", tuple(CHECKS)),
    "layer": Dimension("layer of the borehole's top 30 m, from the surface down"),
    "load_combination": Dimension("load combination"),
    "load": Dimension("dead load, live load, and seismic load in each direction", LOADS),
    "pushover_point": Dimension("point of the pushover curve, from the origin"),
    "ida_step": Dimension("step of incremental dynamic analysis"),
    "section_key": Dimension("key of the building that gives the section", SECTION_KEYS),
    "member_group": Dimension("group of members that share a section and its bars: see member_name"),
    "spectrum_period": Dimension("oscillator period", PERIODS[::SPECTRUM_STEP].tolist(), "s"),
}

# Not by case, but along the axes that change them.
COORDINATES = {
    "height": Variable("", "m", "height of the roof"),
    "storeys": Variable("", "1", "number of storeys", "i8"),
    "record_name": text("record", "name of the pair"),
}
RECORD_SPECTRUM = Variable(
    "record direction spectrum_period", "g", "5 %-damped pseudo-acceleration of each component, as recorded", "f4"
)

OUTCOME = {
    "status": Variable(
        "", "1", "0 for a solved case, else why it is not", "i1", True, {s.value: s.name.lower() for s in Status}
    ),
    "message": text("", "why the case is not solved", True),
    "warnings": text("", "warnings about the case, one a line", True),
}

SITE = {
    "edition": text("", "edition of the code", True),
    "design_site_class": text("", "site class, as given or from the borehole"),
    "n_bar": Variable("", "1", "mean SPT blow count of the top 30 m"),
    "vs30": Variable("", "m/s", "mean shear-wave velocity of the top 30 m"),
    "su_bar": Variable("", "kPa", "mean undrained shear strength of the top 30 m"),
    "ss": Variable("", "g", "mapped spectral acceleration at 0.2 s, Ss"),
    "s1": Variable("", "g", "mapped spectral acceleration at 1 s, S1"),
    "fa": Variable("", "1", "site coefficient Fa"),
    "fv": Variable("", "1", "site coefficient Fv"),
    "sms": Variable("", "g", "maximum considered spectral acceleration at short periods, SMS"),
    "sm1": Variable("", "g", "maximum considered spectral acceleration at 1 s, SM1"),
    "sds": Variable("", "g", "design spectral acceleration at short periods, SDS", always=True),
    "sd1": Variable("", "g", "design spectral acceleration at 1 s, SD1", always=True),
    "t0": Variable("", "s", "period at which the spectrum's plateau starts, T0"),
    "ts": Variable("", "s", "period at which the plateau ends, Ts (Tc in 2002)"),
    "tl": Variable("", "s", "long-period transition, TL"),
    "ao": Variable("", "g", "peak ground acceleration Ao (2002)"),
    "am": Variable("", "g", "plateau of the spectrum, Am (2002)"),
    "ar": Variable("", "g s", "numerator of the spectrum's falling branch, Ar (2002)"),
    "sdc": text("", "seismic design category"),
    "ie": Variable("", "1", "importance factor, Ie"),
    "response_modification": Variable("", "1", "response modification coefficient, R"),
    "deflection_amplification": Variable("", "1", "deflection amplification factor, Cd (0.7 R in 2002)"),
    "omega0": Variable("", "1", "overstrength factor, Omega0"),
    "rho": Variable("", "1", "redundancy factor, which no stored force includes"),
}

BUILDING = {
    "weight": Variable("", "kN", "seismic weight", always=True),
    "elevation": Variable("storey", "m", "height of the floor above the base", always=True),
    "floor_weight": Variable("storey", "kN", "seismic weight of the floor", always=True),
    "take_off": Variable("item storey", "kN", "the item's part in the floor's seismic weight, in a frame"),
    "take_off_name": text("item", "name of the item"),
    "period": Variable("mode", "s", "natural period", always=True),
    "mass_participation": Variable("direction mode", "1", "effective modal mass over total mass", always=True),
    "fundamental_period": Variable("direction", "s", "period of the first mode of sway in the direction", always=True),
    "rayleigh_period": Variable("direction", "s", "Rayleigh's period, from the ELF displacements", always=True),
    "sway_period": Variable("direction sway_mode", "s", "period of the mode in mode_shape"),
    "mode_shape": Variable("direction sway_mode storey", "1", "mode shape, 1 at its greatest", "f4"),
}

ELF = {
    "approximate_period": Variable("", "s", "approximate period, Ta", always=True),
    "cu": Variable("", "1", "coefficient for the cap on the period, Cu"),
    "period_cap": Variable("", "s", "cap on the period, Cu Ta"),
    "design_period": Variable("direction", "s", "period that ELF used", always=True),
    "design_period_rule": text("direction", "how that period was set: computed, capped, approximate or given", True),
    "cs": Variable("direction", "1", "seismic response coefficient, Cs", always=True),
    "cs_governing": text("direction", "provision that set Cs", True),
    "cs_plateau": Variable("", "1", "Cs on the plateau, SDS / (R / Ie)"),
    "cs_cap": Variable("direction", "1", "upper bound on Cs at the design period"),
    "cs_floor": Variable("", "1", "lower bound on Cs, 0.044 SDS Ie and 0.01"),
    "cs_near_fault": Variable("", "1", "lower bound on Cs where S1 is 0.6 g or more"),
    "k": Variable("direction", "1", "exponent of the vertical distribution, k"),
    "cvx": Variable("direction storey", "1", "share of the base shear at the floor, Cvx"),
    "torsion_ratio": Variable("direction storey", "1", "greater edge drift over the mean, with accidental torsion"),
    "torsional_amplification": Variable("direction storey", "1", "amplification of accidental torsion, Ax"),
}

# name: units, meaning. Each is stored as a design value, and with the prefix elastic_.
RESPONSES = {
    "storey_shear": ("kN", "storey shear"),
    "storey_force": ("kN", "lateral force at the floor"),
    "overturning_moment": ("kN m", "overturning moment at the foot of the storey"),
    "displacement": ("m", "displacement of the floor's mass centre"),
    "drift_ratio": ("1", "storey drift over storey height, at the mass centre"),
    "floor_acceleration": ("g", "absolute acceleration of the floor"),
    "edge_displacement": ("m", "displacement of the floor's worse edge"),
    "edge_drift_ratio": ("1", "drift ratio at the storey's worse edge"),
    "frame_shear": ("kN", "storey shear in the moment frames"),
    "wall_shear": ("kN", "storey shear in the walls and braced bays"),
}
_OF_FRAMES = ("edge_displacement", "edge_drift_ratio", "frame_shear", "wall_shear")


def _responses(prefix: str, level: str) -> dict[str, Variable]:
    return {f"{prefix}base_shear": Variable("method direction", "kN", f"{level} base shear", always=True)} | {
        prefix + name: Variable("method direction storey", units, f"{level} {meaning}", always=name not in _OF_FRAMES)
        for name, (units, meaning) in RESPONSES.items()
    }


DESIGN = _responses("", "design") | {
    "rsa_reduced_base_shear": Variable("direction", "kN", "RSA base shear times Ie / R, before scaling to ELF"),
    "rsa_required_base_shear": Variable("direction", "kN", "base shear that RSA must reach"),
    "rsa_force_scale": Variable("direction", "1", "factor that raises RSA forces to ELF"),
    "rsa_drift_scale": Variable("direction", "1", "factor that raises RSA displacements to ELF"),
    "tha_required_base_shear": Variable("direction", "kN", "base shear to which a record that falls short is raised"),
    "tha_design_value": text("", "how the records give one design value: envelope or mean"),
}
ELASTIC = _responses("elastic_", "elastic")

_BY_RECORD = "record direction"
RECORDS = {
    "scaling": text("", "how the records were brought to the target"),
    "scaling_shortest_period": Variable("", "s", "start of the range over which records are fitted"),
    "scaling_longest_period": Variable("", "s", "end of that range"),
    "least_spectral_ratio": Variable("", "1", "least ratio of the set's mean spectrum to the target over the range"),
    "greatest_spectral_ratio": Variable("", "1", "greatest such ratio"),
    "mean_record_spectrum": Variable("direction spectrum_period", "g", "mean spectrum of the scaled records", "f4"),
    "record_scale": Variable(_BY_RECORD, "1", "factor on the recorded motion, before any matching", always=True),
    "record_base_shear": Variable(_BY_RECORD, "kN", "elastic peak base shear", always=True),
    "record_overturning_moment": Variable(_BY_RECORD, "kN m", "elastic peak overturning moment at the base"),
    "record_roof_displacement": Variable(_BY_RECORD, "m", "elastic peak roof displacement", always=True),
    "record_max_drift_ratio": Variable(_BY_RECORD, "1", "elastic peak drift ratio of the worst storey", always=True),
    "record_rsa_base_shear": Variable(_BY_RECORD, "kN", "elastic base shear from the record's own modal peaks"),
    "record_force_scale": Variable(_BY_RECORD, "1", "factor that raises the record's forces to ELF"),
    "record_drift_scale": Variable(_BY_RECORD, "1", "factor that raises the record's displacements to ELF"),
}

_BY_STOREY = "direction storey"
CODE_CHECKS = {
    "check_outcome": Variable(
        "check",
        "1",
        "outcome of the check",
        "i1",
        True,
        {o.value: o.name.lower() for o in Outcome},
        Outcome.NOT_ASSESSED,
    ),
    "check_demand": Variable("check", "1", "value checked: a ratio, or in the unit that the check names", always=True),
    "check_limit": Variable("check", "1", "limit on that value", always=True),
    "check_clause": text("check", "clause of the check in the case's edition", True),
    "check_provision": text("check", "id of that provision in the list of provisions", True),
    "checked_drift": Variable(f"method {_BY_STOREY}", "m", "design drift as checked: see drift_position"),
    "drift_position": text("", "where drifts are checked, with 1 / (1 - theta) if it is required: centre or edge"),
    "allowable_drift_ratio": Variable("", "1", "allowable drift over storey height, before rho divides it"),
    "drift_divisor": Variable("", "1", "rho where it divides the allowable drift, else 1"),
    "allowable_drift": Variable("storey", "m", "limit on checked_drift"),
    "service_drift": Variable(f"method {_BY_STOREY}", "m", "drift under the nominal forces, unscaled (2002)"),
    "allowable_service_drift": Variable("storey", "m", "limit on service_drift (2002)"),
    "storey_stiffness": Variable(_BY_STOREY, "kN/m", "storey shear over drift under the ELF forces"),
    "load_above": Variable("storey", "kN", "vertical load that the storey carries, Px"),
    "stability_coefficient": Variable(_BY_STOREY, "1", "stability coefficient theta, without P-delta"),
    "combination_factor": Variable("load_combination load", "1", "load factor, with rho and the vertical effect"),
    "overstrength_factor": Variable("load_combination load", "1", "load factor in the combinations with Omega0"),
}

# The steps between the values above, which the calculation sheet shows.
WORKING = {
    "site_provisions": text("", "ids of the provisions behind the site's and the system's values"),
    "site_criteria": text("", "class that each criterion of the borehole gives"),
    "layer_thickness": Variable("layer", "m", "thickness of the layer, cut at 30 m"),
    "layer_n": Variable("layer", "1", "SPT blow count of the layer, capped"),
    "layer_vs": Variable("layer", "m/s", "shear-wave velocity of the layer"),
    "layer_su": Variable("layer", "kPa", "undrained shear strength of the layer, capped"),
    "sdc_by_sds": text("", "design category from SDS alone"),
    "sdc_by_sd1": text("", "design category from SD1 alone"),
    "design_spectrum": Variable("spectrum_period", "g", "elastic design spectrum", "f4"),
    "target_pga": Variable("", "g", "peak ground acceleration that scaling: pga aims at"),
    "period_coefficient": Variable("", "1", "coefficient of the approximate period, Ct"),
    "period_exponent": Variable("", "1", "exponent of the approximate period, x"),
    "height_of_storey": Variable("storey", "m", "height of the storey"),
    "cumulative_mass_participation": Variable("direction mode", "1", "mass participation up to the mode", "f4"),
    "mode_acceleration": Variable("mode", "g", "design spectrum at the mode's period", "f4"),
    "mode_base_shear": Variable("direction mode", "kN", "elastic base shear of the mode", "f4"),
    "elf_acceleration": Variable("direction", "g", "falling branch of the spectrum at the design period (2002: C1)"),
    "weighted_height": Variable(_BY_STOREY, "kN m^k", "floor weight times elevation to the power k"),
    "weighted_height_sum": Variable("direction", "kN m^k", "sum of weighted_height"),
    "roof_force": Variable("direction", "kN", "part of the base shear set at the roof of a slender building (2002)"),
    "relaxed_period": Variable("direction", "s", "period for the relaxed drift forces"),
    "relaxed_cs": Variable("direction", "1", "Cs for the relaxed drift forces"),
    "relaxed_base_shear": Variable("direction", "kN", "base shear of the relaxed drift forces"),
    "dynamic_share": Variable("", "1", "share of the reference base shear below which RSA and THA are raised"),
    "tha_reference_base_shear": Variable("direction", "kN", "ELF base shear, or in 2012 that of the floor on Cs"),
    "record_reduced_base_shear": Variable(_BY_RECORD, "kN", "peak base shear times Ie / R, before scaling to ELF"),
}

_SURVIVED = "mean over the survived records of the"
_RUN = {0: "not_run", 1: "survived", 2: "collapsed", 3: "not_converged"}
_MODELS = {
    "nonlinear": "of the yielding model",
    "unyielding": "of the yielding model kept elastic",
    "linear": "in linear THA under the nonlinear shaking",
}
NONLINEAR = {
    "nonlinear_level": Variable("", "1", "shaking of the nonlinear analysis over the design earthquake"),
    "nonlinear_damping": Variable("", "1", "damping ratio of the nonlinear analysis"),
    "nonlinear_strength_source": text("direction", "where strengths come from: given, members or design forces"),
    "spring_stiffness": Variable(_BY_STOREY, "kN/m", "elastic stiffness of the storey's spring, without P-delta"),
    "yield_shear": Variable(_BY_STOREY, "kN", "yield strength of the storey's spring"),
    "wall_yield_moment": Variable("direction", "kN m", "yield moment of the walls' base hinge"),
    "nonlinear_period": Variable("direction sway_mode", "s", "period of the planar model, with the linear P-delta"),
    "nonlinear_period_mismatch": Variable("direction sway_mode", "1", "that period over the linear model's, less 1"),
    "nonlinear_survived": Variable("direction", "1", "number of records that the building survives"),
    "nonlinear_collapsed": Variable("direction", "1", "number of records under which it collapses"),
    "nonlinear_not_converged": Variable("direction", "1", "number of records whose run does not converge"),
    "nonlinear_base_shear": Variable("direction", "kN", f"{_SURVIVED} peak base shear of the yielding model"),
    **{
        f"{model}_{name}": Variable(
            _BY_STOREY, RESPONSES[name][0], f"{_SURVIVED} peak {name.replace('_', ' ')} {which}"
        )
        for model, which in _MODELS.items()
        for name in ("displacement", "drift_ratio", "storey_shear")
    },
    "ductility": Variable(_BY_STOREY, "1", f"{_SURVIVED} peak over the yield drift of the storey's spring"),
    "wall_ductility": Variable("direction", "1", f"{_SURVIVED} walls' peak over their yield rotation"),
    "wall_hinge_rotation": Variable("direction", "rad", f"{_SURVIVED} peak plastic rotation at the walls' base"),
    "residual_drift_ratio": Variable(_BY_STOREY, "1", f"{_SURVIVED} drift ratio left after the shaking"),
    "nonlinear_median_drift_ratio": Variable(_BY_STOREY, "1", "median peak drift ratio, counting collapses"),
    "median_ductility": Variable("direction", "1", "median of nonlinear_record_max_ductility, counting collapses"),
    "inelasticity": Variable("direction", "1", "greatest nonlinear_drift_ratio over greatest linear_drift_ratio"),
    "predicted_drift_ratio": Variable(f"method {_BY_STOREY}", "1", "design drift ratio at the nonlinear shaking"),
    "drift_over_predicted": Variable("method direction", "1", "greatest nonlinear over greatest predicted drift ratio"),
    "implied_cd": Variable("method direction", "1", "Cd with which the method would predict the nonlinear drift"),
    "nonlinear_record_scale": Variable(_BY_RECORD, "1", "record_scale of the nonlinear analysis, with its level"),
    "nonlinear_record_outcome": Variable(_BY_RECORD, "1", "how the nonlinear run ends", "i1", flags=_RUN),
    "nonlinear_record_base_shear": Variable(_BY_RECORD, "kN", "nonlinear peak base shear"),
    "nonlinear_record_roof_displacement": Variable(_BY_RECORD, "m", "nonlinear peak roof displacement"),
    "nonlinear_record_max_drift_ratio": Variable(_BY_RECORD, "1", "nonlinear peak drift ratio of the worst storey"),
    "nonlinear_record_max_ductility": Variable(_BY_RECORD, "1", "greatest ductility of any storey or wall"),
    "nonlinear_record_residual_drift_ratio": Variable(_BY_RECORD, "1", "residual drift ratio of the worst storey"),
    "nonlinear_record_collapse_time": Variable(_BY_RECORD, "s", "time at which a storey reaches the collapse drift"),
    "nonlinear_record_energy_error": Variable(_BY_RECORD, "1", "imbalance of energy over the input energy", "f4"),
    "linear_record_max_drift_ratio": Variable(_BY_RECORD, "1", "record_max_drift_ratio under the nonlinear shaking"),
    "pushover_base_shear": Variable("direction pushover_point", "kN", "lateral load in the pushover", "f4"),
    "pushover_roof_displacement": Variable("direction pushover_point", "m", "roof displacement in the pushover", "f4"),
    "pushover_overstrength": Variable("direction", "1", "greatest load in the pushover over the ELF base shear"),
    "nonlinear_acceptance": replace(
        CODE_CHECKS["check_outcome"], dims="", long_name="verdict of the rules for nonlinear analysis", always=False
    ),
    "nonlinear_failed_rules": text("", "those not met, of: record_count spectrum damping response drift"),
    "nonlinear_design_drift_ratio": Variable(
        _BY_STOREY, "1", "the set's nonlinear drift ratio, as those rules take it"
    ),
    "nonlinear_drift_limit": Variable("", "1", "limit on nonlinear_design_drift_ratio"),
    "nonlinear_unacceptable": Variable("", "1", "number of pairs not survived in one direction or both"),
    "nonlinear_unacceptable_allowed": Variable("", "1", "limit on nonlinear_unacceptable"),
    "nonlinear_spectral_ratio": Variable("", "1", "least ratio of the set's mean spectrum to the nonlinear target"),
    "ida_mce_acceleration": Variable("direction", "g", "MCE spectrum at the first period: an IDA intensity of 1"),
    "ida_intensity": Variable("ida_step", "1", "intensity of the step, as a multiple of the MCE", "f4"),
    "ida_drift_ratio": Variable(f"{_BY_RECORD} ida_step", "1", "peak drift ratio of the worst storey", "f4"),
    "ida_outcome": Variable(_BY_RECORD, "1", "how the record's IDA ends", "i1", flags=_RUN),
    "ida_final_intensity": Variable(_BY_RECORD, "1", "intensity at collapse, or else the highest one survived"),
    "collapse_margin": Variable("direction", "1", "median collapse intensity over the MCE"),
    "collapse_dispersion": Variable("direction", "1", "standard deviation of the logarithm of the collapse intensity"),
    "collapse_probability": Variable("direction", "1", "probability of collapse in the MCE, from that fragility"),
}

_BY_KEY = "section_key storey"
MEMBERS = {
    "max_utilisation": Variable("", "1", "greatest demand over capacity among the concrete members and their joints"),
    "governing_member": text("", "group of members with that utilisation"),
    "governing_check": text("", "check with that utilisation"),
    "governing_clause": text("", "its clause in SNI 2847:2019"),
    "governing_section": text("", "sized section whose next size down would save most material, but fails a check"),
    "sized_by": text("", "the check that it would fail"),
    "member_ductility": text("", "detailing of the frames: ordinary, intermediate or special"),
    "concrete_volume": Variable("", "m3", "concrete in members and slabs"),
    "steel_weight": Variable("", "kN", "reinforcement in members and slabs, without laps"),
    "slab_steel_weight": Variable("", "kN", "part of steel_weight in slabs: the least ratio, in two layers each way"),
    "structural_steel_weight": Variable("", "kN", "weight of the steel members"),
    "section_b": Variable(_BY_KEY, "m", "width of the section, or thickness of the walls"),
    "section_h": Variable(_BY_KEY, "m", "depth of the section"),
    "section_tw": Variable(_BY_KEY, "m", "web thickness of an I section, or wall thickness of a box"),
    "section_tf": Variable(_BY_KEY, "m", "flange thickness of an I section"),
    "member_name": text("member_group", "key and storeys of the group"),
    "member_count": Variable("member_group", "1", "number of members in the group"),
    "member_section": text("member_group", "its section in mm"),
    "member_reinforcement": text("member_group", "its bars and hoops"),
    "member_utilisation": Variable("member_group", "1", "demand over capacity in its governing check"),
    "member_check": text("member_group", "its governing check"),
    "member_clause": text("member_group", "clause of that check in SNI 2847:2019"),
    "member_demand": Variable("member_group", "as in member_unit", "demand in that check"),
    "member_capacity": Variable("member_group", "as in member_unit", "capacity in that check"),
    "member_unit": text("member_group", "unit of the demand and the capacity"),
    "member_steel_weight": Variable("member_group", "kN", "reinforcement in the group"),
    "member_concrete_volume": Variable("member_group", "m3", "concrete in the group"),
    "member_sized_by": text("member_group", "what fails with its next size down, or why there is none"),
    "designed_storey_strength": Variable("direction storey", "kN", "nominal shear strength of the moment frames"),
    "designed_wall_moment": Variable("direction", "kN m", "nominal moment of the walls at the base"),
}

GROUPS: dict[str, dict[str, Variable]] = {
    "Outcome": OUTCOME,
    "Site and system": SITE,
    "Building and modes": BUILDING,
    "Equivalent lateral force": ELF,
    "Design values": DESIGN,
    "Elastic values": ELASTIC,
    "Records": RECORDS,
    "Checks and load combinations": CODE_CHECKS,
    "Members": MEMBERS,
    "Nonlinear analysis": NONLINEAR,
    "Intermediate values": WORKING,
}
VARIABLES = {name: variable for group in GROUPS.values() for name, variable in group.items()}
RESERVED_NAMES = {*VARIABLES, *DIMENSIONS, *COORDINATES, "record_spectrum"}
