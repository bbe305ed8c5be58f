Furl.Memory.NativeHeap.Prepare();
return Furl.Cli.FurlCommand.Run(args);
