//! Runs on other machines. The Python package brings the client that reaches them.

use vwafer::Experiment;
use vwafer::internal::ChipRun;
use vwafer::sweep::{Outcome, Point};

/// Results as they arrive, each with the number of its run. While none arrives, None comes several
/// times a second. Dropping this cancels the runs that are left.
pub type Arrivals<T> = Box<dyn Iterator<Item = vwafer::Result<Option<(usize, T)>>>>;

/// The client of a cluster, to which `--scheduler` sends its runs.
pub trait Cluster {
    /// Sends off the points of a sweep or an explanation.
    fn points(
        &self,
        address: &str,
        experiment: &Experiment,
        points: &[Point],
    ) -> vwafer::Result<Arrivals<Outcome>>;

    /// Sends off the chips of a yield check.
    fn chips(
        &self,
        address: &str,
        experiment: &Experiment,
        count: usize,
    ) -> vwafer::Result<Arrivals<ChipRun>>;
}

/// The cluster with its address, if `--scheduler` is given.
pub fn chosen<'a>(
    cluster: Option<&'a dyn Cluster>,
    address: Option<&'a str>,
) -> Result<Option<(&'a dyn Cluster, &'a str)>, crate::Failure> {
    match (cluster, address) {
        (None, Some(_)) => {
            Err("--scheduler needs the command that comes with the Python package: \
                                pip install 'vwafer[dask]'"
                .into())
        }
        _ => Ok(cluster.zip(address)),
    }
}
