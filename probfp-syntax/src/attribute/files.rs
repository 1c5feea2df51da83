//! The calls that name a data file: `empirical(…)` and `values(…)`.

use super::ItemReader;
use crate::syntax::ast::{Expr, ExprKind};
use crate::text::{Extent, Result};
use probfp_data::{Numbers, Outline, Request, Table};
use std::path::PathBuf;
use std::rc::Rc;

/// The data files of one attribute.
#[derive(Default)]
pub struct Files {
    /// The items that are read once the types of their targets are known.
    pub items: Vec<FileItem>,
    /// Each file and tensor is opened once.
    opened: Vec<(PathBuf, Option<String>, Rc<Table>)>,
}

/// An item that fills its targets with a row of a file, or with all of it.
pub struct FileItem {
    pub call: FileCall,
    /// Each with the lengths of its lists, outermost first.
    pub targets: Vec<(String, Vec<usize>)>,
    /// Whether the targets stand in parentheses.
    pub is_tuple: bool,
    pub is_override: bool,
    /// For `x ~ empirical(…)`: its law as a single column, or why it has none.
    pub as_column: Option<Result<usize>>,
}

/// `empirical(…)` or `values(…)`, with any `flatten`, `scale` and `shift`.
pub struct FileCall {
    pub at: Extent,
    /// Whether it is `values`.
    pub is_fixed: bool,
    pub is_flat: bool,
    column: Option<String>,
    table: Rc<Table>,
    /// Each factor, and what is added after it.
    changes: Vec<(f64, f64)>,
}

impl FileCall {
    /// Whether nothing in it asks for a single column.
    pub fn has_rows(&self) -> bool {
        self.column.is_none() && !self.is_flat
    }

    pub fn outline(&self) -> Result<Outline> {
        let outline = self.table.outline();
        outline.map_err(|error| self.at.refuse(error.to_string()))
    }

    /// The one column that it stands for.
    pub fn column(&self) -> Result<Numbers> {
        self.select(match &self.column {
            Some(name) => Request::Named(name),
            None if self.is_flat || self.is_fixed => Request::All,
            None => Request::Sole,
        })
    }

    pub fn select(&self, request: Request) -> Result<Numbers> {
        let numbers = self.table.select(request);
        let mut numbers = numbers.map_err(|error| self.at.refuse(error.to_string()))?;
        for &(factor, offset) in &self.changes {
            let change = |&value: &f64| match value * factor + offset {
                new if new.is_finite() || new.is_infinite() && value.is_infinite() => Ok(new),
                new => Err(self
                    .at
                    .refuse(format!("this turns the value {value:e} into {new}"))),
            };
            for column in &mut numbers.columns {
                *column = column.iter().map(change).collect::<Result<_>>()?;
            }
        }
        Ok(numbers)
    }
}

impl super::Attribute {
    /// Adds the warnings that it does not have yet.
    pub fn warn(&mut self, warnings: impl IntoIterator<Item = String>) {
        for warning in warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }
}

impl ItemReader<'_> {
    /// Opens the file, if the expression is such a call.
    pub(super) fn file_call(&mut self, written: &'static Expr) -> Result<Option<FileCall>> {
        let (receiver, method, arguments) = match &written.bare().kind {
            ExprKind::Method(receiver, method, arguments) => (receiver, method.name, arguments),
            ExprKind::Call(callee, arguments) => {
                // A function of the user's may be called `values`.
                let has_path = arguments
                    .first()
                    .is_some_and(|first| string(first).is_some());
                return match callee.word() {
                    Some(name @ "empirical") => self.open(name, written.at, arguments).map(Some),
                    Some(name @ "values") if has_path => {
                        self.open(name, written.at, arguments).map(Some)
                    }
                    _ => Ok(None),
                };
            }
            _ => return Ok(None),
        };
        let Some(mut call) = self.file_call(receiver)? else {
            return Ok(None);
        };
        match (method.text, &arguments[..]) {
            ("flatten", []) => call.is_flat = true,
            // Adding −0 changes no number, and no sign of zero.
            ("scale", [factor]) => call.changes.push((self.number(factor)?, -0.0)),
            ("shift", [offset]) => call.changes.push((1.0, self.number(offset)?)),
            _ => return Ok(None),
        }
        Ok(Some(FileCall {
            at: written.at,
            ..call
        }))
    }

    fn open(&mut self, name: &str, at: Extent, arguments: &'static [Expr]) -> Result<FileCall> {
        let help = format!(
            "write it as in `{name}(\"file.csv\", column = \"name\")` or `{name}(\"model.safetensors\", tensor = \"name\")`"
        );
        let [file, options @ ..] = arguments else {
            return Err(at.refuse(format!("`{name}` takes a file")).help(help));
        };
        let (mut column, mut tensor) = (None, None);
        for option in options {
            let (slot, value, expected) = match &option.kind {
                ExprKind::Assign(None, key, value) if key.word() == Some("column") => {
                    (&mut column, value, "the name or the index of a column")
                }
                ExprKind::Assign(None, key, value) if key.word() == Some("tensor") => {
                    (&mut tensor, value, "the name of a tensor")
                }
                _ => {
                    let expected = "expected `column = \"name\"` or `tensor = \"name\"`";
                    return Err(option.at.refuse(expected).help(help));
                }
            };
            if slot.replace(quoted(value, expected)?).is_some() {
                return Err(option.at.refuse("this is given twice").help("keep one"));
            }
        }
        Ok(FileCall {
            at,
            is_fixed: name == "values",
            is_flat: false,
            column,
            table: self.table(file, tensor)?,
            changes: Vec::new(),
        })
    }

    fn table(&mut self, file: &Expr, tensor: Option<String>) -> Result<Rc<Table>> {
        let path = self.base.join(quoted(file, "the name of a file")?);
        let opened = &mut self.attribute.files.opened;
        if let Some((.., table)) = opened
            .iter()
            .find(|known| known.0 == path && known.1 == tensor)
        {
            return Ok(table.clone());
        }
        let table = Table::read(&path, tensor.as_deref());
        let table = Rc::new(table.map_err(|error| file.at.refuse(error.to_string()))?);
        opened.push((path.clone(), tensor, table.clone()));
        let path = std::path::absolute(&path).unwrap_or(path);
        if !self.attribute.data_files.contains(&path) {
            self.attribute.data_files.push(path);
        }
        Ok(table)
    }
}

fn string(written: &Expr) -> Option<String> {
    match written.bare().kind {
        ExprKind::Literal(literal) => literal.string(),
        _ => None,
    }
}

fn quoted(written: &Expr, expected: &str) -> Result<String> {
    string(written).ok_or_else(|| written.at.refuse(format!("expected {expected}, in quotes")))
}
