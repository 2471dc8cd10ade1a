//! NumPy's `.npy`.

use super::{Reader, check_time};
use vwafer_input::Result;
use vwafer_input::table::read_matrix;

impl Reader<'_> {
    pub(super) fn array(&mut self) -> Result<()> {
        self.list.format = "NumPy array";
        let matrix = read_matrix(&self.file.path.0, &|_| Ok(()))?;
        if matrix.values.is_empty() {
            return Ok(());
        } else if matrix.columns > 2 {
            return Err(self.error(format!(
                "expected a row for each spike, with a time and an id; found {} columns",
                matrix.columns
            )));
        }
        let rows = || matrix.values.chunks(matrix.columns);
        let has_fractions = [0, 1].map(|column| {
            rows().filter_map(|row| row.get(column)).any(|value| value.fract() != 0.0)
        });
        let (time, id) = self.order(matrix.columns, has_fractions)?.places();
        let unit = self.unnamed_unit(has_fractions[time].then_some("PyNN and vwafer save them"))?;
        for (number, row) in rows().enumerate() {
            let at = |column, cause| self.error(format!("at [{number}, {column}]: {cause}"));
            check_time(row[time]).map_err(|cause| at(time, cause))?;
            id.iter().try_for_each(|&id| self.check_id(row[id]).map_err(|cause| at(id, cause)))?;
            self.add(id.map_or(0.0, |id| row[id]), row[time], unit);
        }
        Ok(())
    }
}
