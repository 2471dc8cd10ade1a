//! Turns a [`Select`] into indices.

use super::Select;
use vwafer_base::OutOfRange;
use vwafer_input::{FieldPath, Result};

/// Reads the selection that stands at a field. `what` is what a message calls the things.
pub(crate) trait Selecting {
    /// The selected indices below `count`. There is at least one, and none comes twice.
    fn select(&self, select: &Select, what: &str, count: usize) -> Result<Vec<usize>>;

    /// The selected indices, or all if there is no selection.
    fn select_or_all(
        &self,
        select: &Option<Select>,
        what: &str,
        count: usize,
    ) -> Result<Vec<usize>> {
        self.select(select.as_ref().unwrap_or(&Select::All), what, count)
    }

    /// The selected coordinates, or none if there is no selection.
    fn chosen<C>(&self, select: &Option<Select>, what: &str, count: usize) -> Result<Vec<C>>
    where
        C: TryFrom<usize, Error = OutOfRange>;
}

impl Selecting for FieldPath {
    fn select(&self, select: &Select, what: &str, count: usize) -> Result<Vec<usize>> {
        let indices = expand(self, select, what, count)?;
        let mut seen = vec![false; count];
        match indices.iter().find(|&&index| std::mem::replace(&mut seen[index], true)) {
            Some(twice) => Err(self.error(format!("{what} {twice} is listed twice"))),
            None if indices.is_empty() => {
                Err(self.error(format!("this selects no {what}; a range a..b ends before b")))
            }
            None => Ok(indices),
        }
    }

    fn chosen<C>(&self, select: &Option<Select>, what: &str, count: usize) -> Result<Vec<C>>
    where
        C: TryFrom<usize, Error = OutOfRange>,
    {
        let Some(select) = select else { return Ok(Vec::new()) };
        self.select(select, what, count)?.into_iter().map(|index| self.coordinate(index)).collect()
    }
}

fn expand(at: &FieldPath, select: &Select, what: &str, count: usize) -> Result<Vec<usize>> {
    let missing = |index: usize| {
        at.error(format!(
            "there is no {what} {index}; allowed are 0 to {}",
            count.saturating_sub(1)
        ))
    };
    Ok(match select {
        Select::All => (0..count).collect(),
        &Select::Constant(index) if index >= count => return Err(missing(index)),
        &Select::Constant(index) => vec![index],
        Select::Range(range) if range.start > range.end => {
            return Err(at.error("this range runs backwards"));
        }
        Select::Range(range) if range.end > count => return Err(missing(range.end - 1)),
        Select::Range(range) => range.clone().collect(),
        Select::Every(0, _) => return Err(at.error("the step of `Every` must be at least 1")),
        Select::Every(step, within) => {
            expand(at, within, what, count)?.into_iter().step_by(*step).collect()
        }
        Select::List(parts) => {
            let mut indices = Vec::new();
            for (index, part) in parts.iter().enumerate() {
                indices.extend(expand(&at.entry(index), part, what, count)?);
                if indices.len() > 2 * count {
                    return Err(
                        at.error(format!("a {what} is listed twice; there are only {count}"))
                    );
                }
            }
            indices
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(select: Select) -> Result<Vec<usize>> {
        FieldPath::new("rows").select(&select, "row", 10)
    }

    #[test]
    fn a_selection_keeps_its_order() {
        let every_third = Select::Every(3, Box::new((1..8).into()));
        assert_eq!(rows(Select::List(vec![9.into(), every_third])).unwrap(), [9, 1, 4, 7]);
    }

    #[test]
    fn an_index_twice_or_too_high_is_refused() {
        assert_eq!(rows(vec![2, 2].into()).unwrap_err().message(), "row 2 is listed twice");
        assert_eq!(rows(vec![0, 10].into()).unwrap_err().field(), Some("rows[1]"));
    }
}
