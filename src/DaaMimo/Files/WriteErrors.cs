namespace DaaMimo.Files;

/// <summary>Turns every way in which a write fails into an <see cref="IOException"/> that has the user's name for the file.</summary>
internal static class WriteErrors
{
    public static void Name(string name, Action write) => Name(name, () =>
    {
        write();
        return name;
    });

    public static T Name<T>(string name, Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // .NET reports a file past the size limit as an argument out of range, and appends the arena file's path.
            var cause = error switch
            {
                UnauthorizedAccessException => "permission denied.",
                ArgumentOutOfRangeException => "the file is too large.",
                _ => $"{error.Message.Split(" : '")[0].TrimEnd('.')}.",
            };
            throw new IOException($"cannot write {name}: {cause}", error.HResult);
        }
    }
}
