import click


@click.command("serve")
def command():
    pass
