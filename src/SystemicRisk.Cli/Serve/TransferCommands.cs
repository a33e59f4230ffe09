using System.CommandLine;
using System.Text.RegularExpressions;
using Azure;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Pipeline.Transfer;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Serve;

/// <summary><c>sysrisk export</c> and <c>sysrisk restore</c>: a backup, and the way between <c>serve</c> and Azure.</summary>
internal static partial class TransferCommands
{
    public static Command Export() => Create("export", "Write a pipeline's uploads, runs and mail records to one file.", mustExist: true, (storage, file, _, cancellation) =>
        WholeFile.WriteAsync(file, output => StoreExport.WriteAsync(storage, output, cancellation)));

    public static Command Restore() => Create("restore", "Fill an empty store from a file that export wrote.", mustExist: false, async (storage, file, isLocal, cancellation) =>
    {
        await using FileStream input = File.Exists(file) ? File.OpenRead(file) : throw new InputException(file, "there is no such file.");
        return await StoreRestore.ReadAsync(storage, input, rowsToBlobs: isLocal, cancellation);
    });

    private static Command Create(string name, string description, bool mustExist, Func<StorageAccount, string, bool, CancellationToken, Task<TransferSummary>> transfer)
    {
        var file = new Argument<string>("FILE") { Description = "The zip file." };
        var data = new Option<string>("--data") { Description = "The data folder of a serve that is stopped. [default: sysrisk-data]", HelpName = "DIR" };
        var account = new Option<string>("--account") { Description = "An Azure storage account, reached with the login of the Azure CLI.", HelpName = "NAME" };
        var command = new Command(name, description) { file, data, account };
        command.SetAction(async (line, cancellation) =>
        {
            (string path, TextWriter error) = (line.GetRequiredValue(file), line.InvocationConfiguration.Error);
            try
            {
                StorageAccount? remote = Remote(line.GetValue(account), line.GetValue(data));
                TransferSummary moved = remote is not null ? await transfer(remote, path, false, cancellation)
                    : await InFolderAsync(line.GetValue(data) ?? "sysrisk-data", mustExist, error, storage => transfer(storage, path, true, cancellation), cancellation);
                await line.InvocationConfiguration.Output.WriteLineAsync($"{path}: {moved.Blobs:N0} blobs and {moved.Entities:N0} entities");
                return ExitCode.Done;
            }
            catch (InvalidDataException refusal)
            {
                throw new InputException(path, refusal.Message);
            }
            catch (Exception fault) when (fault is ServeException or RequestFailedException or AuthenticationFailedException or AggregateException or OperationCanceledException)
            {
                await error.WriteLineAsync($"error: {(fault is ServeException ? fault.Message : fault.GetBaseException().Message.Split('\n')[0])}");
                return ExitCode.Failed;
            }
        });
        return command;
    }

    /// <summary>The account that is named, else the one in the environment unless a folder is named; null for a folder.</summary>
    private static StorageAccount? Remote(string? account, string? folder)
    {
        if (account is null)
        {
            return folder is null && Environment.GetEnvironmentVariable(StorageAccount.Connection) is { Length: > 0 } connection ? Open(connection) : null;
        }

        if (folder is not null || !AccountName().IsMatch(account))
        {
            throw new SettingsException("--account", folder is null ? "must be 3 to 24 lower-case letters and digits." : "cannot be given together with --data.");
        }

        var login = new AzureCliCredential();
        return new(new BlobServiceClient(new($"https://{account}.blob.core.windows.net"), login), new TableServiceClient(new($"https://{account}.table.core.windows.net"), login));
    }

    private static StorageAccount Open(string connection)
    {
        try
        {
            return new(new BlobServiceClient(connection), new TableServiceClient(connection));
        }
        catch (Exception fault) when (fault is FormatException or InvalidOperationException or ArgumentException)
        {
            // The fault's own message could quote the account key.
            throw new SettingsException(StorageAccount.Connection, "is not a storage connection string.");
        }
    }

    private static async Task<TransferSummary> InFolderAsync(
        string folder, bool mustExist, TextWriter error, Func<StorageAccount, Task<TransferSummary>> transfer, CancellationToken cancellation)
    {
        string storage = Path.Combine(folder, "storage");
        if (mustExist && !Directory.Exists(storage))
        {
            throw new SettingsException("--data", $"{folder} is not the data folder of a serve.");
        }

        await using Azurite azurite = await Azurite.StartAsync(storage, error.WriteLine, cancellation);
        TransferSummary moved = await transfer(Open(azurite.ConnectionString));
        await azurite.StopAsync();
        return moved;
    }

    [GeneratedRegex(@"\A[a-z0-9]{3,24}\z")]
    private static partial Regex AccountName();
}
