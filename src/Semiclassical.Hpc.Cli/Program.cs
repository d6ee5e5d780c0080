return Semiclassical.Hpc.Cli.Application.Run(args, Console.Out, Console.Error);
