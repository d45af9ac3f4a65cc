//! The inverse of a small square matrix that gains, loses and exchanges rows and columns.

/// Smaller entries are rounding.
pub const NEGLIGIBLE: f64 = 1e-9;

/// A row for each basic variable, and a column for each tight constraint.
#[derive(Clone, Default)]
pub struct Inverse {
    size: usize,
    stride: usize,
    entries: Vec<f64>,
}

impl Inverse {
    pub fn bytes(&self) -> usize {
        8 * self.entries.len()
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.stride..][..self.size]
    }

    /// The sum of these columns.
    pub fn sum_of_columns(&self, columns: &[usize]) -> Vec<f64> {
        (0..self.size).map(|row| self.row(row)).map(|row| columns.iter().map(|&column| row[column]).sum()).collect()
    }

    /// Adds a constraint on the sum of these variables, with a variable of its own that counts `sign` times in it.
    pub fn grow(&mut self, summed: impl Iterator<Item = usize>, sign: f64) {
        let size = self.size;
        if size == self.stride {
            let (stride, mut entries) = (size + 16, Vec::with_capacity((size + 16).pow(2)));
            for row in 0..size {
                entries.extend_from_slice(self.row(row));
                entries.resize((row + 1) * stride, 0.0);
            }
            (self.stride, self.entries) = (stride, entries);
        }
        self.entries.resize((size + 1) * self.stride, 0.0);
        let (old, new) = self.entries.split_at_mut(size * self.stride);
        summed.for_each(|row| subtract(&mut new[..size], sign, &old[row * self.stride..][..size]));
        new[size] = sign;
        self.size += 1;
    }

    /// Puts another variable in this row's place. `column` is the inverse times that variable's column.
    #[inline(never)]
    pub fn pivot(&mut self, pivot: usize, column: &[f64]) {
        let scaled = |entry: &f64| if entry.abs() > NEGLIGIBLE { entry / column[pivot] } else { 0.0 };
        let scaled: Vec<f64> = self.row(pivot).iter().map(scaled).collect();
        let sparse: Vec<(usize, f64)> = scaled.iter().copied().enumerate().filter(|entry| entry.1 != 0.0).collect();
        for (row, &factor) in self.entries.chunks_exact_mut(self.stride).zip(column) {
            if factor.abs() <= NEGLIGIBLE {
            } else if 4 * sparse.len() < scaled.len() {
                sparse.iter().for_each(|&(index, entry)| row[index] -= factor * entry);
            } else {
                subtract(&mut row[..self.size], factor, &scaled);
            }
        }
        self.entries[pivot * self.stride..][..self.size].copy_from_slice(&scaled);
    }

    /// Drops a row and a column that has been pivoted on it. The last of each takes its place.
    pub fn shrink(&mut self, row: usize, column: usize) {
        self.size -= 1;
        let last = self.size * self.stride;
        self.entries.copy_within(last.., row * self.stride);
        self.entries.truncate(last);
        for row in self.entries.chunks_exact_mut(self.stride) {
            row[column] = row[self.size];
            row[self.size] = 0.0;
        }
    }
}

/// In SIMD lanes, since the worker is built for size, which vectorises nothing by itself.
#[inline]
fn subtract(from: &mut [f64], factor: f64, values: &[f64]) {
    let ((pairs, odd), (other_pairs, other_odd)) = (from.as_chunks_mut::<4>(), values.as_chunks::<4>());
    for (pair, other) in pairs.iter_mut().zip(other_pairs) {
        *pair = (wide::f64x4::new(*pair) - wide::f64x4::new(*other) * factor).to_array();
    }
    odd.iter_mut().zip(other_odd).for_each(|(one, other)| *one -= factor * other);
}
