//! The coefficients of the Rice variance, which scripts/fit_rice.py makes.

/// Two monic polynomials in t.
pub(crate) struct RiceFit {
    /// Numerator and denominator, from the second-highest power down. At most eight pairs.
    pub coefficients: &'static [(f64, f64)],
    /// Past this the ratio is 1 to within the fit's error, and the powers could overflow.
    pub max_t: f64,
}

/// Relative error under 2·10⁻⁹.
pub(crate) const DOUBLE: RiceFit = RiceFit {
    coefficients: &[
        (18.637806276818104, 19.137802717804895),
        (571.6203000665022, 581.6919510619049),
        (10621.123716771863, 10922.197350646407),
        (160068.5537729132, 165942.48472243288),
        (1809170.0498408277, 1892462.3670345095),
        (14091631.539155599, 15380863.350312656),
        (75599372.40825108, 79233721.84154125),
        (83183945.68901269, 193809957.28504944),
    ],
    max_t: 1e10,
};

/// Relative error under 3·10⁻⁴, for the f32 lanes of the Monte Carlo.
pub(crate) const SINGLE: RiceFit = RiceFit {
    coefficients: &[
        (5.864213485163639, 6.402157584123146),
        (33.761925618109025, 35.489640593431304),
        (36.80329547534604, 85.76505032043475),
    ],
    max_t: 1e4,
};
