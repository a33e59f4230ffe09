using System.Security.Cryptography;
using System.Text;

namespace SystemicRisk.Cli.Serve;

/// <summary>The key that callers must present. Only its hash is kept, so there is nothing here that could be logged.</summary>
internal sealed class ApiKey(string key)
{
    public const string Header = "x-functions-key";

    private readonly byte[] _hash = Hash(key);

    public static string Generate() => RandomNumberGenerator.GetHexString(48, lowercase: true);

    /// <summary>Comparing hashes takes the same time whatever the length or the content of the guess.</summary>
    public bool Matches(string presented) => CryptographicOperations.FixedTimeEquals(Hash(presented), _hash);

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
