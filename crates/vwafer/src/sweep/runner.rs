//! Runs points on this machine's cores.

use super::journal::{Journal, key};
use super::{Outcome, Point};
use crate::Experiment;
use crate::error::{Error, Result};
use rayon::prelude::*;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// Runs points side by side. A point that fails has its error as its outcome, and stops no other.
#[derive(Default)]
pub struct Runner<'a> {
    threads: Option<NonZeroUsize>,
    journal: Option<PathBuf>,
    progress: Option<&'a (dyn Fn(usize, usize) -> bool + Sync)>,
}

impl<'a> Runner<'a> {
    /// Makes a runner that uses all cores and keeps no journal.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the most threads to use. `None`, the default, gives one for each core.
    pub fn threads(self, threads: impl Into<Option<NonZeroUsize>>) -> Self {
        Self { threads: threads.into(), ..self }
    }

    /// Records each finished point in this file, and skips the points that the file already has, so
    /// that a stopped sweep can go on. A point runs again if it failed, or if its experiment, one
    /// of its data files or the release of vwafer has changed.
    pub fn journal(self, path: impl Into<PathBuf>) -> Self {
        Self { journal: Some(path.into()), ..self }
    }

    /// Sets a function that is called often with the number of finished points and the total. If it
    /// returns false, [`run`](Self::run) stops with an error.
    pub fn progress(self, progress: &'a (dyn Fn(usize, usize) -> bool + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Runs the experiment at each point. The outcomes are in the order of the points, and do not
    /// depend on the number of threads.
    ///
    /// Fails if the journal is damaged, in use or cannot be written, if the threads cannot be
    /// started, or if the progress function asks to stop.
    pub fn run(&self, experiment: &Experiment, points: &[Point]) -> Result<Vec<Outcome>> {
        let journal = self.journal.as_deref().map(Journal::open).transpose()?.map(Mutex::new);
        let locked = || {
            journal.as_ref().map(|journal| journal.lock().unwrap_or_else(PoisonError::into_inner))
        };
        let (done, is_stopped) = (AtomicUsize::new(0), AtomicBool::new(false));
        let goes_on = || {
            let is_wanted = self.progress.is_none_or(|tell| tell(done.load(Relaxed), points.len()));
            !is_stopped.fetch_or(!is_wanted, Relaxed) && is_wanted
        };
        let run = |point: &Point| {
            // If there is no key, the run says why.
            let key = journal.as_ref().and_then(|_| key(&point.apply(experiment).ok()?).ok());
            let known = key.as_ref().and_then(|key| locked()?.find(key));
            let is_new = known.is_none();
            let outcome = known.unwrap_or_else(|| point.run_while(experiment, &goes_on));
            if let Some((key, mut journal)) =
                key.filter(|_| is_new && outcome.error.is_none()).zip(locked())
            {
                journal.add(key, point, &outcome)?;
            }
            if !is_stopped.load(Relaxed) {
                done.fetch_add(1, Relaxed);
            }
            match goes_on() {
                true => Ok(outcome),
                false => Err(Error::new(format!(
                    "stopped after {} of {} points",
                    done.load(Relaxed),
                    points.len()
                ))),
            }
        };
        crate::threads::pool(self.threads, points.len())?
            .install(|| points.par_iter().with_max_len(1).map(run).collect())
    }

    /// A point that fails elsewhere runs again here, so that its error names the user's own files.
    pub(crate) fn run_elsewhere<I: Iterator<Item = Result<Option<(usize, Outcome)>>>>(
        &self,
        experiment: &Experiment,
        points: &[Point],
        send: impl FnOnce(&[Point]) -> Result<I>,
    ) -> Result<Vec<Outcome>> {
        let mut journal = self.journal.as_deref().map(Journal::open).transpose()?;
        let key_of = |point: &Point| key(&point.apply(experiment).ok()?).ok();
        let mut keys: Vec<_> = points.iter().map(key_of).collect();
        let mut outcomes: Vec<Option<Outcome>> =
            keys.iter().map(|key| journal.as_ref()?.find(key.as_ref()?)).collect();
        let open: Vec<usize> = (0..points.len()).filter(|&at| outcomes[at].is_none()).collect();
        let mut done = points.len() - open.len();
        let goes_on = |done| self.progress.is_none_or(|tell| tell(done, points.len()));
        let stopped = |done| Error::new(format!("stopped after {done} of {} points", points.len()));

        for arrival in send(&open.iter().map(|&at| points[at].clone()).collect::<Vec<_>>())? {
            if let Some((number, mut outcome)) = arrival? {
                let at = open[number];
                if outcome.error.is_some() {
                    outcome = points[at].run_while(experiment, &|| goes_on(done));
                }
                if let Some((key, journal)) =
                    keys[at].take().filter(|_| outcome.error.is_none()).zip(journal.as_mut())
                {
                    journal.add(key, &points[at], &outcome)?;
                }
                outcomes[at] = Some(outcome);
                done += 1;
            }
            if !goes_on(done) {
                return Err(stopped(done));
            }
        }
        outcomes.into_iter().collect::<Option<_>>().ok_or_else(|| stopped(done))
    }
}
