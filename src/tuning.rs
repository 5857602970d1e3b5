//! The statistical constants: the priors, and the thresholds at which evidence counts.
//!
//! Numerical tolerances and bounds on work stay beside their code. `scripts/sensitivity.py` halves and doubles
//! each constant here on real surveys. An evidence is a natural logarithm of a likelihood ratio.

/// The share of true positions that an ellipse is to hold.
pub(crate) const CONFIDENCE: f64 = 0.95;

macro_rules! tuning {
    ($($(#[$reason:meta])+ $name:ident: $value:expr,)*) => {
        pub(crate) struct Tuning {
            $($(#[$reason])+ pub $name: f64,)*
        }

        #[cfg(not(feature = "tuning"))]
        pub(crate) const TUNING: Tuning = Tuning { $($name: $value,)* };

        /// Each constant times the environment variable `TUNE_<name>`, if that is set.
        #[cfg(feature = "tuning")]
        pub(crate) static TUNING: std::sync::LazyLock<Tuning> = std::sync::LazyLock::new(|| {
            let factor = |name| std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(1.0);
            Tuning { $($name: $value * factor(concat!("TUNE_", stringify!($name))),)* }
        });
    };
}

tuning! {
    // The likelihood.

    /// The share of readings that are blocked, until a log shows more.
    blocked_chance: 0.01,
    /// The mean loss behind a body or a vehicle.
    blocked_loss_db: 12.0,
    /// A weak reading's residual is clipped at this many times σ√2 in the common-mode term, so that one blocked
    /// path does not make a whole fix look weak.
    max_common_residual: 2.0,
    /// Past the anchors and the test points, the prior falls by a factor of e over this share of the site.
    prior_fall_share: 0.02,
    /// It falls by this many factors of e at most, so that clear readings can still place a tag there.
    max_prior_cost: 4.0,
    /// The share of the fitted nugget that the radio map keeps. The kernel that predicts single readings best
    /// also smooths away the contrasts that tell places apart.
    map_nugget_share: 0.6,
    /// The map may lower the chance of being heard by this factor at most, since few test points stand behind it.
    min_hearing_factor: 0.1,

    // Buildings.

    /// The loss of an inner wall, until it is learnt: between plasterboard and brick.
    wall_loss_db: 4.0,
    /// The same for a floor slab: between timber and concrete.
    storey_loss_db: 12.0,
    /// Among walls η is at least this, as in a corridor. A survey of a few rooms can show less, and mislead elsewhere.
    min_indoor_eta: 1.5,
    /// Signals bend round a wall's end, which blurs the edge of its shadow over about this width.
    penumbra_m: 0.5,
    /// A place between the rooms is less likely than one in them by this many factors of e. It may be a corridor.
    between_rooms_cost: 1.5,
    /// The correlation of an anchor's shadowing between the same place on two storeys next to each other.
    storey_correlation: 0.4,
    /// A step through a solid wall is less likely by this many factors of e.
    wall_crossing_cost: 4.0,
    /// Where a tag was is not known exactly, so doors and stairs count as this much wider.
    door_margin_m: 0.8,
    /// The chance of a change of storey from one window to the next, where the site does not say where stairs are.
    storey_change_chance: 0.01,
    /// One window gives at most this evidence for a storey, so that a change needs evidence that lasts.
    max_storey_evidence: 2.5,
    /// Among rooms a tag is taken to go at least this fast, in m/s, or one that has rested is slow to leave its room.
    min_indoor_speed: 0.25,
    /// From past readings alone a start cannot be foreseen, so there it is a walking pace.
    min_causal_indoor_speed: 1.0,
    /// And a window counts for at least this share of an independent one, since a wall changes the readings at once.
    min_indoor_weight: 0.4,
    /// Its covariance is at least this share of one window's, since a tag that rests keeps the plan's errors there.
    min_indoor_covariance_share: 0.5,
    /// A smoothed track's probabilities of rooms are raised to this power, since lasting shadowing makes them too sure.
    track_sharpness: 0.6,

    // Statuses.

    /// A second position is reported from this share of the probability.
    rival_probability: 0.1,
    /// It must be this many standard deviations of their difference away from the first. Two equal Gaussians
    /// then have a valley of half their height between them.
    rival_distance: 2.5,
    /// A χ² this many standard deviations over its mean is more than noise. That is 3 fixes in 100,000.
    rare_sigmas: 4.0,
    /// A fix is outside the box if it fits a thousand times better there.
    outside_evidence: 6.9,
    /// The prior odds of being just outside it. With less evidence than that, they only widen the ellipse.
    outside_odds: 0.05,

    // Tracking.

    /// The chance of a jump to anywhere in the usual time between windows. It lets a lost track recover.
    jump_chance: 1e-3,
    /// A tag keeps its heading for this many times the distance between anchors, so no length is tied to a site.
    run_spacings: 0.6,
    /// A tag also darts about its course, by a random walk that adds this share of the squared run over each run.
    jitter: 0.05,
    /// A causal ellipse's axes are this much longer, since a filter lags behind a sudden start or turn.
    lag_widening: 0.15,
    /// A track's covariance is at least this share of one window's, since shadowing does not average out.
    min_covariance_share: 0.2,
    /// A window counts for at least this share of an independent one, so that a tag that sets off is followed.
    min_window_weight: 0.1,
    /// The correlation of successive errors is averaged over about this many windows.
    correlation_windows: 10.0,
    /// What changes from place to place is averaged over this many.
    local_windows: 5.0,
    /// One reading's squared change counts for this many variances at most, so that a blocked path counts little.
    max_squared_change: 4.0,
    /// The evidence that a change of speed needs.
    speed_change_evidence: 8.0,
    /// The fastest speed within this evidence of the best is taken: too high costs little, too low loses the tag.
    speed_margin: 1.0,
    /// Fixes stray from their predictions as Student's t with this many degrees of freedom.
    speed_tail: 8.0,

    // Learning.

    /// The evidence that a correction or a fault needs: about 3,000 to one, since many are tried on each log.
    clear_evidence: 8.0,
    /// A tag's power needs this much on each fix too, so that a model's small flaws do not add up to a shift.
    power_evidence_per_fix: 0.5,
    /// A smaller shift of power is within what calibration itself gets wrong.
    min_power_shift_db: 3.0,
    /// Gains move by about this much from day to day, and following that costs more than it gives.
    daily_drift_db: 1.0,
    /// A working receiver's gain changes by less than this. A broken antenna costs more, but few break at once.
    max_drift_db: 15.0,
    /// Single packets in deep fading spread by under 6 dB about their mean. More noise than this is not noise.
    max_extra_noise_db: 10.0,
    /// Fixes share their shadowing within this share of the site's diagonal, or within the map's length.
    patch_share: 0.08,
    /// Two fixes whose readings differ by under this many σ² repeat one shadowing. Fresh shadowing gives 2.
    repeat_variances: 0.7,
    /// An anchor's own σ_p starts as if this many readings had shown the common one.
    sigma_prior_readings: 20.0,
    /// The most that the common-mode variance may be, over a reading's own. More would hide the distance.
    max_shared_variance: 0.3,

    // A model from a log with no truth.

    /// The prior mean of η, between open ground and dense clutter.
    rough_eta: 2.6,
    /// Its standard deviation.
    rough_eta_sigma: 0.5,
    /// The prior median of σ_p.
    rough_sigma_db: 5.0,
    /// The common-mode variance, over a reading's own.
    rough_shared_variance: 0.1,
    /// The fixes share their anchors' unknown offsets, so together they count as at most this many.
    rough_independent_fixes: 15.0,
    /// The ellipses' axes are this much longer, for the errors of the model, which no posterior knows of.
    rough_widening: 0.4,

    // Finding a transmitter. Lengths are in radii of the route, so that a room and a valley are treated alike.

    /// The prior's share beside the route, since the transmitter was heard from there.
    beside_route_share: 0.35,
    /// The scale of that part.
    beside_route_radii: 0.2,
    /// The scale of the rest, about the route's centre. With its heavy tail, 95 % lies within four radii.
    around_route_radii: 0.7,
    /// The prior median of the range within which a mast, an antenna's null or saturation stops the level rising.
    near_range_radii: 0.1,
    /// The prior median of the shadowing's standard deviation.
    shadowing_db: 4.2,
    /// Shadowing by what stands near the receiver is correlated over this length.
    ground_length_radii: 0.4,
    /// Shadowing on the way is half shared between places this many ranges apart, since a shadow widens.
    shadow_width_ranges: 0.8,
    /// The antenna's lobes, over the shadowing on the way. No antenna sends alike in all directions.
    antenna_share: 0.714,
    /// Its gain is half shared between directions this far apart.
    lobe_width_radians: 0.5,
    /// Fading from spot to spot, over the shadowing.
    fading_share: 0.571,
    /// The share of the fading's variance that no number of spots averages away.
    lasting_fading_share: 0.1,
    /// The prior median of how far the noise floor lies under the highest level that it could have.
    floor_margin_db: 7.0,
    /// A signal that distance changes by less than this along the whole route is flat.
    min_contrast_db: 4.0,
    /// What an ellipse's axes are multiplied by far from the route. It was chosen on simulated walks.
    off_route_scale: 0.7,
    /// What is added to that on the route. It was chosen on real walks among buildings.
    on_route_widening: 1.2,
    /// Half of it is added this far from the route.
    on_route_radii: 0.15,
}
