//! The end mill and orbital drilling, after Rey and others.

mod body;
mod chips;
mod end_mill;
mod feeds;
mod process;
mod shifts;

use cutforce_api::Plugin;

const REY: &str = "Rey, Moussaoui, Senatore and Landon, Characterization of the cutting \
                   phenomenon in orbital drilling of titanium alloys (TiAl6V4), 11th \
                   International Conference on High Speed Machining, 2014";

/// `end_mill` and `orbital`.
pub fn plugins() -> Vec<Plugin> {
    vec![end_mill::plugin(), process::plugin()]
}
