// Hot paths take their scratch from the stack and write it before they read it.
[module: SkipLocalsInit]
