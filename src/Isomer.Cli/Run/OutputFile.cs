namespace Isomer.Cli;

/// <summary>A file that a flag names, and that is written when the run ends.</summary>
internal sealed class OutputFile
{
    private readonly Setting setting;
    private readonly string path;

    private OutputFile(Setting setting, string path)
    {
        this.setting = setting;
        this.path = path;
    }

    /// <summary>Null if the setting is empty. A file that cannot be written is refused before the search.</summary>
    public static OutputFile? For(Setting setting, Settings settings, ModelFile model)
    {
        string path = settings.Text(setting);
        if (path.Length == 0) return null;
        var file = new OutputFile(setting, path);
        if (Directory.Exists(path)) throw file.Refusal("this is a directory");
        if (model.IsAt(path)) throw file.Refusal("this is the model");
        // Opening a pipe or a device to try it could end its reader, and those have no length.
        if (File.Exists(path) && new FileInfo(path).Length == 0) return file;
        var options = File.Exists(path) ? FileOptions.None : FileOptions.DeleteOnClose;
        file.Try(() => File.OpenHandle(path, FileMode.Append, FileAccess.Write, options: options).Dispose());
        return file;
    }

    public void Write(string text) => Try(() => File.WriteAllText(path, text));

    private void Try(Action access)
    {
        try
        {
            access();
        }
        catch (DirectoryNotFoundException)
        {
            throw Refusal("there is no such directory");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal("the file cannot be written");
        }
    }

    private UserError Refusal(string cause) => new($"{setting.Flag} {path}: {cause}");
}
