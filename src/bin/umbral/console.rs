//! The terminal: results, messages in the user's language, and the exit code.

use std::{
    env,
    io::{self, ErrorKind, Write},
    process::ExitCode,
};

use umbral::{
    analysis::{Level, Notice},
    message,
    text::{Language, Message},
};

pub enum Failure {
    Message(Message),
    /// The reasons are on standard error already.
    Reported,
    /// Whoever was reading the output, such as `head`, has had enough.
    OutputClosed,
}

impl From<Message> for Failure {
    fn from(message: Message) -> Self {
        Self::Message(message)
    }
}

pub struct Console {
    pub language: Language,
}

impl Console {
    pub fn new(language: Option<Language>) -> Self {
        let mut locales = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().filter_map(|name| env::var(name).ok());
        let system = locales.find(|locale| !locale.is_empty()).and_then(|locale| Language::from_tag(&locale));
        Self { language: language.or(system).unwrap_or_default() }
    }

    pub fn print(&self, text: &str) -> Result<(), Failure> {
        io::stdout().lock().write_all(text.as_bytes()).map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe => Failure::OutputClosed,
            _ => message!("output-failed", reason = error.to_string()).into(),
        })
    }

    /// Control characters are dropped, since a model or a link from elsewhere must not command the terminal.
    pub fn complain(&self, text: &str) {
        let plain: String = text.chars().filter(|character| !character.is_control() || *character == '\n').collect();
        let _ = writeln!(io::stderr(), "{plain}");
    }

    pub fn say(&self, level: Level, message: &Message) {
        let label = match level {
            Level::Failure => message!("label-error"),
            Level::Warning => message!("label-warning"),
            Level::Note => message!("label-note"),
        };
        self.complain(&format!("{}: {}", self.language.say(&label), self.language.say(message)));
    }

    /// Fails if any notice is of a failure.
    pub fn report(&self, notices: &[Notice]) -> Result<(), Failure> {
        notices.iter().for_each(|notice| self.say(notice.level, &notice.message));
        if notices.iter().any(|notice| notice.level == Level::Failure) { Err(Failure::Reported) } else { Ok(()) }
    }

    pub fn conclude(&self, result: Result<(), Failure>) -> ExitCode {
        match result {
            Ok(()) | Err(Failure::OutputClosed) => return ExitCode::SUCCESS,
            Err(Failure::Message(message)) => self.say(Level::Failure, &message),
            Err(Failure::Reported) => {}
        }
        ExitCode::FAILURE
    }
}
