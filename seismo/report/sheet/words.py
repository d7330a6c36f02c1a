"""The sheet's words for things that the dataset holds as ids: English, then Indonesian."""

from seismo.procedures.checklist import Outcome

LANGUAGES = ("en", "id")

OUTCOMES = {
    Outcome.PASSED: ("passed", "memenuhi"),
    Outcome.FAILED: ("FAILED", "TIDAK MEMENUHI"),
    Outcome.NOT_ASSESSED: ("not assessed", "tidak dinilai"),
    Outcome.NOT_APPLICABLE: ("not applicable", "tidak berlaku"),
    Outcome.ABSENT: ("absent", "tidak ada"),
    Outcome.PRESENT: ("present", "ada"),
}

CHECKS = {
    "system_permitted": ("System permitted at this site", "Sistem diizinkan di situs ini"),
    "response_modification": ("R against the system's", "R terhadap nilai sistem"),
    "height": ("Height (m)", "Tinggi struktur (m)"),
    "elf_permitted": ("ELF alone is permitted", "ELF saja diizinkan"),
    "mass_participation": ("Mass participation", "Partisipasi massa"),
    "period_limit": ("Fundamental period (s)", "Periode fundamental (s)"),
    "rayleigh_period": ("Deviation from Rayleigh's period", "Penyimpangan dari periode Rayleigh"),
    "drift_elf": ("Drift ratio, ELF", "Rasio simpangan antartingkat, ELF"),
    "drift_rsa": ("Drift ratio, RSA", "Rasio simpangan antartingkat, RSA"),
    "drift_tha": ("Drift ratio, THA", "Rasio simpangan antartingkat, THA"),
    "service_drift_elf": ("Service drift ratio, ELF", "Rasio simpangan batas layan, ELF"),
    "service_drift_rsa": ("Service drift ratio, RSA", "Rasio simpangan batas layan, RSA"),
    "service_drift_tha": ("Service drift ratio, THA", "Rasio simpangan batas layan, THA"),
    "stability": ("Stability coefficient", "Koefisien stabilitas"),
    "p_delta": ("P-delta included, or negligible", "P-delta diperhitungkan, atau boleh diabaikan"),
    "torsional_irregularity": ("Torsional irregularity (H1a)", "Ketidakberaturan torsi (H1a)"),
    "extreme_torsional_irregularity": (
        "Extreme torsional irregularity (H1b)",
        "Ketidakberaturan torsi berlebihan (H1b)",
    ),
    "reentrant_corner": ("Re-entrant corner (H2)", "Sudut dalam (H2)"),
    "soft_storey": ("Soft storey (V1a)", "Tingkat lunak (V1a)"),
    "extreme_soft_storey": ("Extreme soft storey (V1b)", "Tingkat lunak berlebihan (V1b)"),
    "mass_irregularity": ("Mass irregularity (V2)", "Ketidakberaturan massa (V2)"),
    "geometric_irregularity": ("Geometric irregularity (V3)", "Ketidakberaturan geometri vertikal (V3)"),
    "weak_storey": ("Weak storey (V5a)", "Tingkat lemah (V5a)"),
    "extreme_weak_storey": ("Extreme weak storey (V5b)", "Tingkat lemah berlebihan (V5b)"),
    "torsional_amplification": ("Amplification of torsion, Ax", "Pembesaran torsi, Ax"),
    "accidental_torsion": ("Accidental torsion included", "Torsi tak terduga diperhitungkan"),
    "dual_frame_share": ("Frames' share of the base shear", "Porsi geser dasar rangka momen"),
    "record_count": ("Number of pairs of records", "Jumlah pasangan rekaman"),
    "record_fit_lower": ("Fit of the records, lowest ratio", "Kesesuaian rekaman, rasio terendah"),
    "record_fit_upper": ("Fit of the records, highest ratio", "Kesesuaian rekaman, rasio tertinggi"),
}

# What to do about a failed check, where that is not plain from its numbers.
CURES = {
    "p_delta": ("Set analysis.p_delta to true.", "Atur analysis.p_delta menjadi true."),
    "accidental_torsion": (
        "The code asks for accidental torsion here: set analysis.accidental_torsion to true.",
        "Standar mensyaratkan torsi tak terduga di sini: atur analysis.accidental_torsion menjadi true.",
    ),
    "dual_frame_share": (
        "The frames attract less than 25 % of the base shear, so they must also be designed for 25 % on their own.",
        "Rangka momen memikul kurang dari 25 % geser dasar, sehingga harus didesain pula untuk memikul 25 % sendiri.",
    ),
}

GOVERNING = {
    "cs_plateau": ("the plateau governs", "nilai dasar menentukan"),
    "cs_cap": ("the cap governs", "batas atas menentukan"),
    "cs_long_period": ("the cap governs", "batas atas menentukan"),
    "cs_floor": ("the floor governs", "batas bawah menentukan"),
    "cs_near_fault": ("the floor from S1 governs", "batas bawah dari S1 menentukan"),
}

SCALING = {
    "none": ("used as recorded", "dipakai tanpa penskalaan"),
    "pga": ("scaled to the peak ground acceleration", "diskalakan ke percepatan puncak tanah"),
    "sa_t1": ("scaled to the spectrum at the first period", "diskalakan ke spektrum pada periode pertama"),
    "fit": ("scaled for the best fit to the spectrum", "diskalakan agar paling mendekati spektrum"),
    "envelope": ("fitted, then raised to the lower bound", "diskalakan, lalu dinaikkan hingga batas bawah"),
    "match": ("spectrally matched", "dicocokkan secara spektral"),
}

SOILS = {
    "hard": ("hard soil", "tanah keras"),
    "medium": ("medium soil", "tanah sedang"),
    "soft": ("soft soil", "tanah lunak"),
}

# Titles of the provisions that are unconfirmed in some edition. The English ones are in seismo.codes.clauses.
PROVISIONS_IN_INDONESIAN = {
    "site_class": "Kelas situs",
    "unmeasured_rock": "Kelas SB tanpa pengukuran vs",
    "site_pga": "Koefisien situs FPGA",
    "spectrum": "Spektrum respons desain",
    "site_specific": "Spektrum spesifik situs, beserta SDS dan SD1",
    "design_category": "Kategori desain seismik",
    "systems": "R, Omega0, Cd, serta batasan sistem dan tinggi",
    "dual_system": "Syarat 25 % rangka momen pada sistem ganda",
    "redundancy": "Faktor redundansi",
    "load_combinations": "Kombinasi pembebanan",
    "overstrength": "Kombinasi dengan faktor kuat lebih",
    "cs_near_fault": "Batas bawah Cs untuk S1 mulai 0,6 g",
    "period_limit": "Pembatasan periode",
    "rayleigh_period": "Periode Rayleigh dan syarat 20 %",
    "accidental_torsion": "Kapan torsi tak terduga disyaratkan",
    "torsional_amplification": "Faktor pembesaran torsi Ax",
    "reentrant_corner": "Ketidakberaturan sudut dalam",
    "soft_storey": "Tingkat lunak",
    "extreme_soft_storey": "Tingkat lunak berlebihan",
    "mass_irregularity": "Ketidakberaturan massa",
    "geometric_irregularity": "Ketidakberaturan geometri vertikal",
    "weak_storey": "Tingkat lemah dan lemah berlebihan",
    "prohibited_irregularity": "Ketidakberaturan yang dilarang",
    "permitted_procedure": "Izin penggunaan ELF",
    "design_displacement": "Simpangan desain",
    "relaxed_drift_forces": "Gaya yang diringankan untuk simpangan",
    "drift_limit": "Simpangan antartingkat izin",
    "stability": "Koefisien stabilitas dan batasnya",
    "p_delta": "Kapan pengaruh P-delta disyaratkan",
    "modal_mass": "Partisipasi massa",
    "modal_response": "Respons ragam dan kombinasinya",
    "rsa_drift_scaling": "Penskalaan simpangan RSA",
    "record_count": "Jumlah rekaman",
    "records": "Rentang periode dan kesesuaian rekaman",
    "tha_scaling": "Penskalaan gaya dan simpangan THA",
    "tha_design_value": "Selubung atau rata-rata rekaman",
    "nonlinear_records": "Target dan rekaman untuk riwayat waktu nonlinier",
    "nonlinear_drift": "Simpangan dan respons yang tidak dapat diterima pada riwayat waktu nonlinier",
}
