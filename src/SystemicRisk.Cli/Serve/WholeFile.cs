namespace SystemicRisk.Cli.Serve;

/// <summary>Writes a file that takes long to make, so that a process that is killed meanwhile leaves nothing behind.</summary>
internal static class WholeFile
{
    /// <summary>The work goes into a file without a name. Only the copy at the end can be left, and the next attempt removes that.</summary>
    public static async Task<T> WriteAsync<T>(string path, Func<Stream, Task<T>> write)
    {
        string draft = $"{path}.sysrisk.tmp", unnamed = $"{path}.{Environment.ProcessId}.tmp";
        File.Delete(draft);
        await using var spool = new FileStream(unnamed, FileMode.Create, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(unnamed);
        T outcome = await write(spool);
        try
        {
            await using (FileStream copy = File.Create(draft))
            {
                spool.Position = 0;
                await spool.CopyToAsync(copy);
            }

            File.Move(draft, path, overwrite: true);
            return outcome;
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
