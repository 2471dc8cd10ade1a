//! State that follows from other state is left out of snapshots, and rebuilt as they are read.

/// Implements `Serialize` and `Deserialize` for a type whose caches are marked `#[serde(skip)]`.
///
/// The type derives both with `#[serde(remote = "Self")]`, and has a method
/// `rebuild_caches(&mut self) -> Option<()>`, which gives None if the stored fields contradict each
/// other. Reading calls that method, so no caller can get a value with empty caches.
#[macro_export]
macro_rules! rebuild_caches_on_loading {
    ($name:ident) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $name::serialize(self, serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let mut loaded = $name::deserialize(deserializer)?;
                if loaded.rebuild_caches().is_none() {
                    let fault =
                        concat!("the parts of a ", stringify!($name), " do not fit together");
                    return Err(serde::de::Error::custom(fault));
                }
                Ok(loaded)
            }
        }
    };
}
