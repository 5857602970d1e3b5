//! Small numerical tools.

/// The module's one sort, since each further type would add its own code to the wasm.
pub(crate) fn sort(values: &mut [f64]) {
    values.sort_unstable_by(f64::total_cmp);
}

/// Sorts `values` and returns their median, which is 0 if there are none.
pub(crate) fn median(values: &mut [f64]) -> f64 {
    sort(values);
    match values.len() {
        0 => 0.0,
        count => (values[(count - 1) / 2] + values[count / 2]) / 2.0,
    }
}

/// At most `limit` of `items`, spread evenly over them.
pub(crate) fn thinned<T: Copy>(items: &[T], limit: usize) -> Vec<T> {
    let kept = items.len().min(limit);
    (0..kept).map(|index| items[(index as u64 * items.len() as u64 / kept as u64) as usize]).collect()
}

/// Moves `point` to a nearby minimum of `cost` by a compass search, and returns the cost there.
pub(crate) fn minimise(point: &mut [f64], first_step: f64, cost: &dyn Fn(&[f64]) -> f64) -> f64 {
    minimise_to(point, [first_step, 1e-3 * first_step], cost)
}

/// As [`minimise`], until the step is under `last_step`.
pub(crate) fn minimise_to(
    point: &mut [f64],
    [first_step, last_step]: [f64; 2],
    cost: &dyn Fn(&[f64]) -> f64,
) -> f64 {
    let (mut least, mut step) = (cost(point), first_step);
    for _ in 0..400 {
        let before = least;
        for index in 0..2 * point.len() {
            let (axis, kept) = (index / 2, point[index / 2]);
            point[axis] += if index % 2 == 0 { step } else { -step };
            match cost(point) {
                lower if lower < least => least = lower,
                _ => point[axis] = kept,
            }
        }
        step *= if least < before { 1.0 } else { 0.5 };
        if step < last_step {
            break;
        }
    }
    least
}

/// Multiples of the least of 1, 2 or 5 times a power of ten that is at least `least`.
pub(crate) fn round_step(least: f64) -> impl Fn(f64) -> f64 {
    let exponent = libm::floor(libm::log10(least));
    let scale = libm::exp10(exponent.abs());
    // Dividing by ten, where multiplying by a tenth would give 0.30000000000000004.
    let scaled = move |digits: f64| if exponent < 0.0 { digits / scale } else { digits * scale };
    let digit = [1.0, 2.0, 5.0].into_iter().find(|&digit| scaled(digit) >= least).unwrap_or(10.0);
    move |multiple| scaled(multiple * digit)
}
