//! The threads of a run, and the news that they send each other.

use crossbeam_channel::{Receiver, Sender};
use std::time::{Duration, Instant};

const LONGEST_SPIN: Duration = Duration::from_micros(500);

/// One thread's connection to all others. A message of None says that a thread has panicked, so
/// that no one waits for it.
pub struct Mail<News> {
    inbox: Receiver<Option<News>>,
    others: Vec<Sender<Option<News>>>,
}

impl<News: Clone> Mail<News> {
    /// One for each of so many threads.
    pub fn between(threads: usize) -> Vec<Self> {
        let (senders, inboxes): (Vec<_>, Vec<_>) =
            (0..threads).map(|_| crossbeam_channel::unbounded()).unzip();
        let connect = |(own, inbox)| {
            let mut others = senders.clone();
            others.remove(own);
            Self { inbox, others }
        };
        inboxes.into_iter().enumerate().map(connect).collect()
    }

    /// Sending fails only to a thread that has panicked, which its own message reports.
    pub fn tell(&self, news: News) {
        for (other, news) in self.others.iter().zip(std::iter::repeat_n(news, self.others.len())) {
            drop(other.send(Some(news)));
        }
    }

    pub fn unread(&self) -> impl Iterator<Item = Option<News>> {
        self.inbox.try_iter()
    }

    /// News are rarely long in coming, and waking a thread takes longer than a short sweep. The wait
    /// does not yield, since on a busy machine that would give the core away for milliseconds.
    pub fn await_news(&self) -> Option<News> {
        let start = Instant::now();
        while self.inbox.is_empty() && start.elapsed() < LONGEST_SPIN {
            std::hint::spin_loop();
        }
        self.inbox.recv().ok().flatten()
    }
}

/// Tells the other threads if this one panics while it is held.
struct Guard<'a, News>(&'a Mail<News>);

impl<News> Drop for Guard<'_, News> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.others.iter().for_each(|other| drop(other.send(None)));
        }
    }
}

/// Lets each worker work on a thread of its own, of which the first is this one. Returns the mail,
/// in which a worker that was done early has left later news unread.
pub fn work_in_parallel<Worker: Send, News: Clone + Send>(
    workers: &mut [Worker],
    work: impl Fn(&mut Worker, &Mail<News>) + Sync,
) -> Vec<Mail<News>> {
    let all_mail = Mail::between(workers.len());
    // A subscriber that was set for this thread alone should hear the workers too.
    let logs = tracing::dispatcher::get_default(Clone::clone);
    let span = tracing::Span::current();
    let guarded = |(worker, mail): (&mut Worker, &Mail<News>)| {
        let _guard = Guard(mail);
        work(worker, mail);
    };
    std::thread::scope(|scope| {
        let mut shares = workers.iter_mut().zip(&all_mail);
        let first = shares.next();
        for share in shares {
            scope.spawn(|| {
                tracing::dispatcher::with_default(&logs, || span.in_scope(|| guarded(share)))
            });
        }
        if let Some(share) = first {
            guarded(share);
        }
    });
    all_mail
}
