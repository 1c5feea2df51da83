//! Arrays of any shape, whichever kind of file they came from. The first axis counts the rows.

mod element;
mod json;
pub mod npy;
pub mod safetensors;

pub use npy::write_npy;

use crate::fault::{Fault, quote};
use crate::request::{Outline, Reading, Request, check_count};
use element::Element;

/// An array of real numbers, of which there is at least one.
#[derive(Debug)]
pub struct Array {
    /// What messages call it.
    name: String,
    bytes: Vec<u8>,
    element: Element,
    is_fortran_order: bool,
    shape: Vec<usize>,
}

impl Array {
    pub fn outline(&self) -> Outline {
        Outline {
            row: self.shape.iter().skip(1).copied().collect(),
            is_one_row: self.rows() == 1,
            is_array: true,
            holds_integers: self.element.is_integer(),
        }
    }

    fn rows(&self) -> usize {
        self.shape.first().copied().unwrap_or(1)
    }

    pub fn select(&self, request: Request) -> Result<Reading, Fault> {
        let (name, shape) = (&self.name, shape_text(&self.shape));
        let (rows, width) = (self.rows(), self.outline().width());
        let is_vector = self.shape.iter().filter(|&&length| length > 1).count() <= 1;
        let column = |column| self.values(column, width, rows);
        let columns = match request {
            Request::Sole if !is_vector => {
                return Err(Fault::new(format!(
                    "{name} has the shape {shape}; add `.flatten()` to draw from every element, or choose a column with `column = \"0\"`"
                )));
            }
            Request::Sole | Request::All => vec![self.values(0, 1, rows * width)?],
            Request::Named(wanted) => match wanted.parse::<usize>() {
                Ok(index) if index < width => vec![column(index)?],
                _ => {
                    return Err(Fault::new(format!(
                        "no column is called {}; those of {name} are \"0\" to \"{}\"",
                        quote(wanted),
                        width - 1
                    )));
                }
            },
            Request::Row(names) if names.len() == width => {
                (0..width).map(column).collect::<Result<_, _>>()?
            }
            Request::Row(names) => {
                return Err(Fault::new(format!(
                    "{0} numbers need the shape (rows, {0}), but {name} has {shape}",
                    names.len()
                )));
            }
        };
        Ok(Reading {
            columns,
            shape: match request {
                Request::Named(_) => vec![rows],
                _ => self.shape.clone(),
            },
            doubts: Vec::new(),
        })
    }

    /// Every `step`-th element from `first` on, as C order counts them.
    fn values(&self, first: usize, step: usize, count: usize) -> Result<Vec<f64>, Fault> {
        check_count(count, "values to draw from")?;
        let (mut values, mut position) = (Vec::with_capacity(count), first);
        let (bytes, end) = (self.bytes.as_slice(), first + step * count);
        while position < end {
            let place = if self.is_fortran_order {
                self.fortran_place(position)
            } else {
                position
            };
            let value = self.element.read(bytes, place * self.element.size);
            if value.is_nan() {
                return Err(Fault::new(format!(
                    "in {}, the element {:?} is NaN, which no input can be; correct it or remove its row",
                    self.name,
                    self.indices(position)
                )));
            }
            values.push(value);
            position += step;
        }
        Ok(values)
    }

    /// Where Fortran order stores the element that C order has at `position`.
    fn fortran_place(&self, mut position: usize) -> usize {
        let (mut place, mut axes) = (0, self.shape.as_slice());
        while let [outer @ .., length] = axes {
            place = place * *length + position % *length;
            position /= *length;
            axes = outer;
        }
        place
    }

    fn indices(&self, mut position: usize) -> Vec<usize> {
        let mut indices = self.shape.clone();
        for index in indices.iter_mut().rev() {
            (*index, position) = (position % *index, position / *index);
        }
        indices
    }
}

/// The bytes that an array needs. The product stops at the largest `u64`.
fn size_in_bytes(shape: &[usize], element: Element) -> u64 {
    let times = |size: u64, &length: &usize| size.saturating_mul(length as u64);
    shape.iter().fold(element.size as u64, times)
}

fn shape_text(shape: &[usize]) -> String {
    let lengths: Vec<String> = shape.iter().map(usize::to_string).collect();
    format!("({})", lengths.join(", "))
}
