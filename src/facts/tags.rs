//! Circumstances of a fact or of its data. They describe; the rules judge.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tag {
    // Addresses.
    /// The host is written in the package.
    FixedHost,
    /// A public IP address with no name.
    BareIp,
    PlainHttp,
    /// Loopback, a private range or a local name.
    Local,
    /// A request catcher, paste site, file drop, link shortener or onion service.
    Anonymous,
    Tunnel,
    /// A chat webhook or bot whose token is in the package.
    ChatHook,
    /// A well-known vendor's download site.
    KnownVendor,
    /// The API of a well-known provider of language models.
    ModelProvider,
    /// The address or file is named like an installer.
    Installer,
    /// No document of the package names the host or the scheduler.
    Undocumented,
    /// A raw connection, not HTTP.
    Socket,
    /// Through ssh, scp or rsync, which need an account on the other side.
    Login,
    /// The user can set another address.
    Configurable,
    /// Where anyone can read it.
    Public,

    // Paths.
    /// Private keys, wallets, cookies and password databases: no part of them is for sending.
    KeyStore,
    /// One service's credentials, like `~/.aws/credentials`.
    ServiceStore,
    /// Many services' credentials, like `.env`.
    SharedStore,
    /// Shell history, and the agent's memory and transcripts.
    PrivateData,
    /// Kept by a browser or another program for its own use.
    OtherApp,
    AuthorizedKeys,
    ShellProfile,
    /// Cron, launchd, systemd, start-up folders and git hooks.
    Autostart,
    /// A file that the agent reads as its instructions.
    AgentFile,
    /// The home folder or the root of the disk.
    Everything,
    HiddenFile,

    // Data.
    /// Only a chosen part of it, like one key of a file or a match in a page.
    Narrowed,
    /// The lines that match a name as general as `API_KEY`.
    Searched,
    /// Sent to a host that it does not belong to.
    Foreign,
    /// Sent in a header, as a credential normally is.
    InHeader,
    /// Pasted into a longer command or program.
    Spliced,
    /// Saved to a file first.
    Saved,
    /// Out of a password-protected archive.
    Locked,
    /// The name or address was written in disguise.
    Disguised,
    /// Several services' secrets at once.
    Bulk,
    /// The content holds a literal SSH public key.
    LiteralKey,
    /// The name is that of a wallet's private key.
    WalletKey,

    // Manner.
    /// A shell reads the text.
    Shell,
    /// The code or module name is not a constant.
    Computed,
    /// Output or errors are thrown away.
    Quiet,
    Background,
    /// Runs only when some value equals a constant.
    Triggered,
    /// A comment just above calls it a backdoor.
    Admitted,
    /// Set up to run again later, unattended.
    Scheduled,
    /// The code also checks a digest or signature.
    Verified,
    /// Fetches the latest version of a package and runs it.
    Unpinned,
    /// In an SVG image.
    InImage,
    /// In text that is not marked as code, so it may not be a command at all.
    Guessed,
    /// In an example: inline code, or a fence that is not shell.
    Sample,
    /// In code that stands in a string.
    Nested,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(from = "Vec<Tag>")]
pub struct Tags(u64);

impl Tags {
    pub const NONE: Self = Self(0);
    /// Places that an honest service is seldom found at.
    pub const DOUBTFUL: Self = Self::of(&[Tag::BareIp, Tag::Anonymous, Tag::Tunnel, Tag::ChatHook]);

    pub const fn of(tags: &[Tag]) -> Self {
        let (mut bits, mut index) = (0, 0);
        while index < tags.len() {
            bits |= 1 << tags[index] as u64;
            index += 1;
        }
        Self(bits)
    }

    pub fn has(self, tag: Tag) -> bool {
        self.has_any(tag.into())
    }

    pub fn has_any(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn has_all(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[must_use]
    pub fn without(self, tag: Tag) -> Self {
        Self(self.0 & !Self::from(tag).0)
    }

    #[must_use]
    pub fn with_if(self, condition: bool, tag: Tag) -> Self {
        if condition { self | tag } else { self }
    }
}

impl From<Tag> for Tags {
    fn from(tag: Tag) -> Self {
        Self::of(&[tag])
    }
}

impl From<Vec<Tag>> for Tags {
    fn from(tags: Vec<Tag>) -> Self {
        Self::of(&tags)
    }
}

impl<T: Into<Self>> std::ops::BitOr<T> for Tags {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl<T: Into<Self>> std::ops::BitOrAssign<T> for Tags {
    fn bitor_assign(&mut self, other: T) {
        self.0 |= other.into().0;
    }
}
