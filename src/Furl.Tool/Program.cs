return Furl.Cli.FurlCommand.Run(args);
