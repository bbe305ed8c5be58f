namespace Furl.Cli.Terminal;

/// <summary>
/// The command that is speaking. Editors and scripts wait for the status lines of the <c>rollup</c> command and look for its
/// <c>[!]</c> and <c>(!)</c> marks, so it keeps that layout.
/// </summary>
internal enum Dialect { Furl, Rollup }
