//! Contour lines of values on a grid, by marching squares.

use crate::model::Point;

/// The lines along which finite `values` equal `level`, as short segments in no order. The values come
/// row by row, and `place` gives the position of a column and a row.
pub(crate) fn contour<T: Copy + PartialOrd + Into<f64>>(
    values: &[T],
    columns: usize,
    level: T,
    place: impl Fn(usize, usize) -> Point,
) -> Vec<[Point; 2]> {
    let crossing = |[from, to]: [usize; 2]| {
        let share = (level.into() - values[from].into()) / (values[to].into() - values[from].into());
        let [start, end] = [from, to].map(|node| place(node % columns, node / columns));
        ((values[from] > level) != (values[to] > level)).then(|| start.moved(start.to(end) * share))
    };
    let mut segments = Vec::new();
    for row in 1..values.len() / columns {
        for a in (row - 1) * columns..row * columns - 1 {
            let (b, c, d, is_above) = (a + 1, a + columns + 1, a + columns, values[a] > level);
            if is_above == (values[b] > level)
                && is_above == (values[c] > level)
                && is_above == (values[d] > level)
            {
                continue;
            }
            // Two squares take their shared side in the same direction, so their segments meet exactly.
            let mut crossings = [[a, b], [b, c], [d, c], [a, d]].into_iter().filter_map(crossing);
            while let Some((start, end)) = crossings.next().zip(crossings.next()) {
                segments.push([start, end]);
            }
        }
    }
    segments
}
