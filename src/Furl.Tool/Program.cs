Furl.Cli.NativeHeap.Prepare();
return Furl.Cli.FurlCommand.Run(args);
